/**
 * Importing, reading and editing one scenario through the API of the built server, on an embedded Postgres.
 *
 *     npm run build && npx tsx bench/scenarios.ts FILE
 *
 * FILE is a scenario document.
 */
import { readFileSync } from "node:fs";
import { IMPORT } from "../test/support/operations.js";
import { millisecondsOf, spread, withInstallation } from "./installation.js";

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

async function measure(label: string, count: number, work: (round: number) => Promise<unknown>): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round < count; round++) times.push(await millisecondsOf(() => work(round)));
  console.log(`${label}: first ${times[0].toFixed(0)} ms, ${spread(times)}`);
}

await withInstallation(async ({ start }) => {
  const { query } = await start("serve");
  const ids: string[] = [];
  await measure("import", 7, async () => {
    ids.push((await query(IMPORT, { input: { format: "SCENARIO", content } })).scenarioImport.scenario.id);
  });
  await measure("read the document from the rows", 3, (round) => query(DOCUMENT, { id: ids[round] }));
  await measure("read typed objects from the rows", 3, (round) => query(TYPED, { id: ids[3 + round] }));
  await measure("read the document again", 9, () => query(DOCUMENT, { id: ids[0] }));
  await measure("read typed objects again", 9, () => query(TYPED, { id: ids[0] }));

  const { scenario } = await query(TYPED, { id: ids[0] });
  async function edit(type: string, field: string, value: (round: number) => unknown, answer = ""): Promise<void> {
    const name = type.toLowerCase();
    const items = scenario[`${name}s`];
    if (items.length === 0) return;
    const mutation = `mutation ($id: ID!, $input: ${type}UpdateInput!) {
      result: ${name}Update(id: $id, input: $input) { ${answer} revision { number } userErrors { message } }
    }`;
    await measure(`edit a ${name}'s ${field} ${answer}`.trim(), 60, async (round) => {
      const { result } = await query(mutation, {
        id: items[round % items.length].id,
        input: { [field]: value(round) },
      });
      if (!result.revision) throw new Error(`The edit changed nothing: ${JSON.stringify(result.userErrors)}`);
    });
  }
  await edit("Point", "name", (round) => `Name ${round}`);
  await edit("Link", "lengthMeters", (round) => round + 0.125);
  await edit("Line", "weight", (round) => round + 0.125);
  await edit("Connection", "weight", (round) => round + 0.125);
  await edit("Point", "code", (round) => `Code ${round}`);
  await edit("Line", "code", (round) => `Code ${round}`);
  await edit("Point", "name", (round) => `Other name ${round}`, "point { name }");
});
