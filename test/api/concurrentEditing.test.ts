import { expect, onTestFinished, test, vi } from "vitest";
import { range } from "../../src/common/collections.js";
import { apiClient } from "../support/apiClient.js";
import { documentOf } from "../support/scenarioOf.js";
import { storeScenario } from "../support/storedScenario.js";
import { startTaktwerk } from "../support/taktwerk.js";
import { startTestServer } from "../support/testServer.js";

const CLIENTS = 20;
/** These also compete for one field. Their retries grow with the square of their number. */
const RIVALS = 6;

async function startSecondProcess(url) {
  const { child, output, finished } = startTaktwerk(["serve"], {
    env: { DATABASE_URL: url, PORT: "0", TAKTWERK_PARALLEL_RUNS: "0" },
  });
  onTestFinished(async () => void (child.kill() && (await finished)));
  const address = () => /http:\/\/127\.0\.0\.1:\d+/.exec(output.stdout + output.stderr)[0];
  return apiClient(await vi.waitFor(address, 200_000));
}

test("20 clients on two server processes lose no edit, and each sees every revision once, in order", async () => {
  const first = await startTestServer();
  onTestFinished(first.stop);
  const servers = [first, await startSecondProcess(first.database.url)];
  const id = await storeScenario(first, documentOf({ lines: { S1: { route: "A 5 B", weight: 0 } } }));
  const lastRevision = 1 + 2 * CLIENTS + RIVALS;

  async function watch(server) {
    const numbers = [];
    for await (const { scenarioChanges } of server.subscribe(
      `subscription { scenarioChanges(id: "${id}", afterRevision: 0) { number } }`,
    )) {
      if (numbers.push(scenarioChanges.number) === lastRevision) return numbers;
    }
  }

  /** Reads, adds one and writes: without the guard, clients would overwrite each other. */
  async function raiseWeight(server) {
    const { scenario } = await server.query(`{ scenario(id: "${id}") { revision lines { id weight } } }`);
    const [line] = scenario.lines;
    const { lineUpdate } = await server.query(
      `mutation { lineUpdate(id: "${line.id}", input: { weight: ${line.weight + 1} }, expectedRevision: ${scenario.revision}) { userErrors { code } } }`,
    );
    if (lineUpdate.userErrors.length === 0) return;
    expect(lineUpdate.userErrors).toEqual([{ code: "STALE_REVISION" }]);
    await raiseWeight(server);
  }

  async function work(server, client) {
    const addPoint = (code) =>
      server.query(`mutation { pointCreate(scenarioId: "${id}", input: { code: "${code}" }) { point { code } } }`);
    expect((await addPoint(`P${client}`)).pointCreate.point).toEqual({ code: `P${client}` });
    if (client < RIVALS) await raiseWeight(server);
    await addPoint(`Q${client}`);
  }

  const watching = Promise.all(range(CLIENTS).map((client) => watch(servers[client % 2])));
  await Promise.all(range(CLIENTS).map((client) => work(servers[client % 2], client)));
  for (const server of servers) {
    const { scenario } = await server.query(`{ scenario(id: "${id}") { revision points { code } lines { weight } } }`);
    expect([scenario.revision, scenario.points.length, scenario.lines[0].weight]).toEqual([
      lastRevision,
      2 + 2 * CLIENTS,
      RIVALS,
    ]);
  }
  for (const numbers of await watching) expect(numbers).toEqual(range(lastRevision).map((index) => index + 1));
}, 300_000);
