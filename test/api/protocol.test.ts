import { getIntrospectionQuery, isIntrospectionType, isSpecifiedScalarType } from "graphql";
import { serverAudits } from "graphql-http";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createSchema } from "../../src/api/schema.js";
import { firstResult } from "../support/apiClient.js";
import { startTestServer } from "../support/testServer.js";

let server;
beforeAll(async () => void (server = await startTestServer({ env: { TAKTWERK_LOG_LEVEL: "silent" } })));
afterAll(() => server.stop());

const bothWays = (query, variables = {}) =>
  Promise.all([server.request(query, variables), firstResult(server.socket(), query, variables)]);

test("the endpoint passes every MUST of GraphQL over HTTP", async () => {
  const audits = serverAudits({ url: `${server.url}/graphql` }).filter(({ name }) => name.startsWith("MUST"));
  const results = await Promise.all(audits.map((audit) => audit.fn()));
  expect(results.length).toBeGreaterThan(10);
  expect(results.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test("every type, field, argument and enum value has a description", () => {
  const types = Object.values(createSchema().getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const undescribed = (item, path) => [
    ...(item.description?.trim() ? [] : [path]),
    ...(item.args ?? item.getValues?.() ?? Object.values(item.getFields?.() ?? {})).flatMap((part) =>
      undescribed(part, `${path}.${part.name}`),
    ),
  ];
  expect(types.flatMap((type) => undescribed(type, type.name))).toEqual([]);
});

test("GraphiQL's introspection fits the limits", async () => {
  const query = getIntrospectionQuery({ inputValueDeprecation: true, schemaDescription: true });
  for (const { data } of await bothWays(query)) expect(data.__schema.queryType.name).toBe("Query");
});

test("a fault of the server shows no internals, only where to find it in the log", async () => {
  await server.database.pool.query("ALTER TABLE api_keys RENAME COLUMN prefix TO hidden");
  onTestFinished(() => server.database.pool.query("ALTER TABLE api_keys RENAME COLUMN hidden TO prefix"));
  for (const { errors } of await bothWays("{ apiKeys { nodes { id } } }")) {
    const { code, requestId } = errors[0].extensions;
    expect(code).toBe("INTERNAL_SERVER_ERROR");
    expect(errors[0].message).toContain(`request ${requestId} in the log`);
    expect(JSON.stringify(errors)).not.toMatch(/prisma|api_keys|prefix|\.ts/i);
  }
});

test.each([
  ["{ versio }", {}, 'Did you mean "version"'],
  ["{ version", {}, "Syntax Error"],
  ["query ($id: ID!) { node(id: $id) { id } }", {}, '"$id" of required type'],
  ["query A { version } query B { version }", {}, "operation"],
  ['{ apiKeys(after: "nonsense") { totalCount } }', {}, "no cursor of this list"],
  ["query ($n: Int!) { apiKeys(first: $n) { totalCount } }", { n: "x".repeat(100_000) }, "Int cannot represent"],
])("the caller's mistake in %s is explained briefly", async (query, variables, cause) => {
  for (const { errors } of await bothWays(query, variables)) {
    expect(errors[0].message).toContain(cause);
    expect(errors[0].message.length).toBeLessThan(2100);
  }
});

test.each(["", "nonsense", "Scenario:\0", "Scenario:1", "Point:x:y", "constructor:1"])(
  "node finds nothing for %j",
  async (key) => {
    const id = Buffer.from(key).toString("base64url");
    expect(await server.query("query ($id: ID!) { node(id: $id) { id } }", { id })).toEqual({ node: null });
  },
);

test("a subscription over HTTP is pointed to the WebSocket", async () => {
  const { status, errors } = await server.request("subscription { solveRunChanges { status } }");
  expect([status, errors[0].message]).toEqual([400, expect.stringContaining("WebSocket")]);
});

test("a body that is no JSON, and an unknown address, get errors in GraphQL's form", async () => {
  const broken = await server.fetch("/graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: "{",
  });
  expect([broken.status, (await broken.json()).errors[0].extensions.code]).toEqual([400, "BAD_REQUEST"]);
  const lost = await server.fetch("/nowhere", { headers: { "x-request-id": "from-the-proxy" } });
  expect([lost.status, lost.headers.get("x-request-id")]).toEqual([404, "from-the-proxy"]);
});

test("a server without its database is healthy but not ready", async () => {
  const { pool } = server.database;
  const away = vi.spyOn(pool, "query").mockRejectedValue(new Error("The connection was refused"));
  expect([(await server.fetch("/healthz")).status, (await server.fetch("/readyz")).status]).toEqual([200, 503]);
  away.mockRestore();
  expect((await server.fetch("/readyz")).status).toBe(200);
});

test("bad settings are all named at once, without a password", async () => {
  const env = { PORT: "http", TAKTWERK_CORS_ORIGINS: "*", DATABASE_URL: "mysql://ada:secret@localhost" };
  const { message } = await startTestServer({ env }).catch((error) => error);
  expect(message).toMatch(/DATABASE_URL cannot be used.*\nPORT is "http".*\nTAKTWERK_CORS_ORIGINS is "\*"/);
  expect(message).not.toContain("secret");
});

test("a port that is taken is explained", async () => {
  const env = { DATABASE_URL: server.database.url, PORT: new URL(server.url).port };
  await expect(startTestServer({ env })).rejects.toThrow(/is in use.*set PORT/);
});
