/**
 * Importing, reading and editing one scenario through the API of the built server, on an embedded Postgres.
 *
 *     npm run build && npx tsx bench/scenarios.ts FILE
 *
 * FILE is a scenario document. Client and server share this process; the CPU time is theirs, without that of Postgres.
 */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { apiClient } from "../test/support/apiClient.js";
import { IMPORT } from "../test/support/operations.js";

// As `serve` does.
process.env.NODE_ENV ??= "production";
const { startInstallation } = await import(new URL("../dist/cli/installation.js", import.meta.url).href);

const CALL = "{ index itinerary { direction line { code } } }";
const TYPED = `query ($id: ID!) { scenario(id: $id) {
  points { id code name latitude longitude allowsCrossing minTransferSeconds }
  links { id code from { code } to { code } tracks opposingHeadwaySeconds headwaySeconds { fastAfterFast fastAfterRegional regionalAfterFast regionalAfterRegional } }
  lines { id code category weight intervalSeconds itineraries { id direction
    calls { point { code } stops minDwellSeconds maxDwellSeconds trip { link { code } track drivingSeconds } } } }
  connections { id point { code } from ${CALL} to ${CALL} minSeconds maxSeconds weight }
  separations { id points { code } itineraries { direction line { code } } toleranceSeconds }
} }`;
const DOCUMENT = "query ($id: ID!) { scenario(id: $id) { document } }";

const content = readFileSync(process.argv[2], "utf8");
const folder = mkdtempSync(join(tmpdir(), "taktwerk-bench-"));
const server = await startInstallation({ PORT: "0", TAKTWERK_DATA_DIR: folder, TAKTWERK_LOG_LEVEL: "error" });
const { query } = apiClient(server.url);

async function measure(label: string, count: number, work: (round: number) => Promise<unknown>): Promise<void> {
  const walls: number[] = [];
  const cpus: number[] = [];
  for (let round = 0; round < count; round++) {
    const [started, usage] = [performance.now(), process.cpuUsage()];
    await work(round);
    const { user, system } = process.cpuUsage(usage);
    walls.push(performance.now() - started);
    cpus.push((user + system) / 1000);
  }
  const median = (times: number[]): string => times.toSorted((a, b) => a - b)[count >> 1].toFixed(0);
  console.log(`${label}: median ${median(walls)} ms (CPU ${median(cpus)} ms), first ${walls[0].toFixed(0)} ms`);
}

async function mutate(call: string, item = ""): Promise<void> {
  const { result } = await query(`mutation { result: ${call} { ${item} revision { number } userErrors { message } } }`);
  if (!result.revision) throw new Error(`${call} changed nothing: ${JSON.stringify(result.userErrors)}`);
}

try {
  const ids: string[] = [];
  await measure("import", 6, async () => {
    ids.push((await query(IMPORT, { input: { format: "SCENARIO", content } })).scenarioImport.scenario.id);
  });
  await measure("read the document from the rows", 3, (round) => query(DOCUMENT, { id: ids[round] }));
  await measure("read typed objects from the rows", 3, (round) => query(TYPED, { id: ids[3 + round] }));
  await measure("read the document again", 9, () => query(DOCUMENT, { id: ids[0] }));
  await measure("read typed objects again", 9, () => query(TYPED, { id: ids[0] }));

  const { points, links, lines, connections } = (await query(TYPED, { id: ids[0] })).scenario;
  const edit = (name: string, items: { id: string }[], field: (round: number) => string): Promise<void> =>
    measure(`${name} ${field(0).split(":")[0]}`, 30, (round) =>
      mutate(`${name}(id: "${items[round % items.length].id}", input: { ${field(round)} })`),
    );
  await edit("pointUpdate", points, (round) => `name: "Name ${round}"`);
  await edit("linkUpdate", links, (round) => `lengthMeters: ${round + 0.125}`);
  await edit("lineUpdate", lines, (round) => `weight: ${round + 0.125}`);
  if (connections.length > 0) await edit("connectionUpdate", connections, (round) => `weight: ${round + 0.125}`);
  await edit("pointUpdate", points, (round) => `code: "Code ${round}"`);
  await edit("lineUpdate", lines, (round) => `code: "Code ${round}"`);
  await measure("pointUpdate name, with the point in the answer", 30, (round) =>
    mutate(`pointUpdate(id: "${points[round % points.length].id}", input: { name: "Other" })`, "point { name }"),
  );
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
