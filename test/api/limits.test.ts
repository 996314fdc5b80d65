import { once } from "node:events";
import { request } from "node:http";
import pg from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { rateLimit } from "../../src/api/limits/callerLimits.js";
import { firstResult, openSocket } from "../support/apiClient.js";
import { IMPORT } from "../support/operations.js";
import { documentOf } from "../support/scenarioOf.js";
import { startTestServer } from "../support/testServer.js";

const limits = {
  TAKTWERK_MAX_REQUEST_MB: "1",
  TAKTWERK_MAX_QUERY_DEPTH: "8",
  TAKTWERK_MAX_QUERY_COST: "1000",
  TAKTWERK_MAX_PAGE_SIZE: "100",
  TAKTWERK_MAX_SCENARIO_ITEMS: "500",
  TAKTWERK_MAX_SUBSCRIPTIONS: "2",
};
const REVISIONS = "subscription ($id: ID!) { scenarioChanges(id: $id, afterRevision: 0) { number } }";

let server, scenario;

async function importLine(pointCount) {
  const route = Array.from({ length: pointCount }, (_, index) => `P${index}`).join(" 1 ");
  const content = JSON.stringify(documentOf({ lines: { S1: route } }));
  return (await server.query(IMPORT, { input: { format: "SCENARIO", content } })).scenarioImport;
}

beforeAll(async () => {
  server = await startTestServer({ env: limits });
  ({ scenario } = await importLine(100));
});
afterAll(() => server.stop());

async function expectRefused(query, variables, message) {
  for (const { errors } of [
    await server.request(query, variables),
    await firstResult(server.socket(), query, variables),
  ]) {
    expect(errors[0].message).toMatch(message);
  }
}

test("a request that is too large is refused before its body has come", async () => {
  const headers = { "content-type": "application/json", "content-length": 2 ** 21 };
  const sending = request(`${server.url}/graphql`, { method: "POST", headers });
  sending.write("{");
  const [response] = await once(sending, "response");
  sending.destroy();
  expect(response.statusCode).toBe(413);
});

test("a WebSocket message that is too large closes the socket", async () => {
  await expect(firstResult(server.socket(), "{ version }", { padding: "x".repeat(2 ** 21) })).rejects.toMatchObject({
    code: 1009,
  });
});

test("depth is limited, also through fragments", async () => {
  const query = `{ scenarios(first: 1) { nodes { ...Deep } } }
    fragment Deep on Scenario { ${"original { ".repeat(6)} id ${"}".repeat(6)} }`;
  await expectRefused(query, {}, /limit of 8 \(TAKTWERK_MAX_QUERY_DEPTH\)/);
  expect(await server.request(query)).toMatchObject({
    status: 400,
    errors: [{ extensions: { code: "QUERY_TOO_DEEP" } }],
  });
});

test("the cost is estimated from the page sizes, also those in variables", async () => {
  const query = "query ($n: Int!) { solveRuns(first: $n) { nodes { events(first: $n) { nodes { sequence } } } } }";
  expect((await server.request(query, { n: 10 })).errors).toBeUndefined();
  await expectRefused(query, { n: 100 }, /an estimated 20201 values.*TAKTWERK_MAX_QUERY_COST/);
});

test("fragments that double at every step are refused without being unfolded", async () => {
  const fragments = Array.from({ length: 60 }, (_, n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);
  await expectRefused(
    `{ ...F0 } ${fragments.join(" ")} fragment F60 on Query { version }`,
    {},
    /TAKTWERK_MAX_QUERY_COST/,
  );
});

test("lists that turn out long are stopped while the query runs", async () => {
  const query = (fields) => `query ($id: ID!) { scenario(id: $id) { lines { itineraries { calls { ${fields} } } } } }`;
  expect((await server.request(query("stops"), scenario)).errors).toBeUndefined();
  await expectRefused(query("stops point { code name latitude }"), scenario, /at least \d+ values/);
});

test("a very long query is not even validated", () =>
  expectRefused(`{ ${"version ".repeat(6000)} }`, {}, /5000 tokens/));

test.each([101, -1])("a page of %i is refused", (first) =>
  expectRefused("query ($first: Int!) { apiKeys(first: $first) { totalCount } }", { first }, /from 0 to 100/),
);

test("a scenario that is too large is refused", async () => {
  expect(await importLine(200)).toMatchObject({ scenario: null, userErrors: [{ code: "SCENARIO_TOO_LARGE" }] });
});

/** `outcome` is "served" at the subscription's first event, or else the code of its error. */
function startSubscription(socket, query, variables = {}) {
  let end;
  const outcome = new Promise((resolve) => {
    const sink = { next: () => resolve("served"), error: ([error]) => resolve(error.extensions.code), complete() {} };
    end = socket.subscribe({ query, variables }, sink);
  });
  return { end, outcome };
}

/** A server for each test, so that none finds the subscriptions of another still counted. */
async function socketToOwnServer() {
  const own = await startTestServer({ env: { ...limits, DATABASE_URL: server.database.url } });
  onTestFinished(own.stop);
  const { socket } = await openSocket(own);
  onTestFinished(() => socket.dispose());
  return socket;
}

test("a caller has a limited number of subscriptions, and gets one back when it ends", async () => {
  const socket = await socketToOwnServer();
  const subscribe = () => startSubscription(socket, REVISIONS, scenario);
  const first = subscribe();
  expect(await first.outcome).toBe("served");
  expect(await subscribe().outcome).toBe("served");
  expect(await subscribe().outcome).toBe("TOO_MANY_SUBSCRIPTIONS");
  first.end();
  expect(await subscribe().outcome).toBe("served");
  expect(await subscribe().outcome).toBe("TOO_MANY_SUBSCRIPTIONS");
});

test("a subscription that is ended while it still waits for the database counts no longer", async () => {
  const socket = await socketToOwnServer();
  const blocker = new pg.Client(server.database.url);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query("BEGIN; LOCK TABLE solve_run_changes");
  const waiting = [1, 2, 3].map(() => startSubscription(socket, "subscription { solveRunChanges { status } }"));
  expect(await Promise.race(waiting.map(({ outcome }) => outcome))).toBe("TOO_MANY_SUBSCRIPTIONS");
  for (const { end } of waiting) end();
  const subscribe = () => startSubscription(socket, REVISIONS, scenario);
  expect(await subscribe().outcome).toBe("served");
  expect(await subscribe().outcome).toBe("served");
  expect(await subscribe().outcome).toBe("TOO_MANY_SUBSCRIPTIONS");
});

test("a client that asks on and on without reading is dropped", async () => {
  const warned = vi.spyOn(server.log, "warn");
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  onTestFinished(() => socket.terminate());
  await once(
    socket.on("error", () => {}),
    "open",
  );
  socket.send('{"type":"connection_init"}');
  socket.pause();
  const ping = JSON.stringify({ type: "ping", payload: { padding: "x".repeat(1_000_000) } });
  for (let count = 0; count < 60; count++) socket.send(ping);
  await vi.waitFor(() => expect(warned).toHaveBeenCalledWith(expect.stringContaining("does not read")), 30_000);
});

test("the request rate is limited for each caller, and recovers", () => {
  let now = 0;
  const count = rateLimit(2, () => now);
  for (const caller of ["ada", "ada", "bob"]) count(caller);
  expect(() => count("ada")).toThrow("TAKTWERK_MAX_REQUESTS_PER_SECOND");
  now += 500;
  count("ada");
  expect(() => count("ada")).toThrow();
});

test("past the rate, HTTP says when to try again", async () => {
  const slow = await startTestServer({
    env: { DATABASE_URL: server.database.url, TAKTWERK_MAX_REQUESTS_PER_SECOND: "1" },
  });
  onTestFinished(slow.stop);
  const answers = await Promise.all(Array.from({ length: 20 }, () => slow.fetch("/graphql?query={version}")));
  expect(answers.find(({ status }) => status === 429).headers.get("retry-after")).toBe("1");
});
