import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { createApiKey } from "../../src/store/apiKeys.js";
import { apiClient, openSocket } from "../support/apiClient.js";
import { startTestServer } from "../support/testServer.js";

const { publicKey, privateKey } = await generateKeyPair("RS256");
const keys = [{ ...(await exportJWK(publicKey)), kid: "first" }];
let providerIsUp = false;
let issuer, server;

const provider = createServer((request, response) => {
  const body = {
    "/rail/.well-known/openid-configuration": { issuer, jwks_uri: `${issuer}/keys` },
    "/rail/keys": { keys },
  }[request.url];
  response.writeHead(providerIsUp && body ? 200 : 503).end(JSON.stringify(body));
});

beforeAll(async () => {
  await once(provider.listen(0, "127.0.0.1"), "listening");
  issuer = `http://127.0.0.1:${provider.address().port}/rail`;
  const env = {
    TAKTWERK_OIDC_ISSUER: issuer,
    TAKTWERK_OIDC_AUDIENCE: "taktwerk",
    TAKTWERK_OIDC_ROLE_CLAIM: "realm_access.roles",
    TAKTWERK_LOG_LEVEL: "silent",
  };
  server = await startTestServer({ env });
});
afterEach(() => {
  providerIsUp = true;
  vi.useRealTimers();
});
afterAll(() => server.stop().finally(() => provider.close()));

const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const claimsWith = (changes) => ({
  iss: issuer,
  aud: "taktwerk",
  sub: "42",
  exp: inSeconds(600),
  preferred_username: "ada",
  realm_access: { roles: ["offline_access", "viewer", "planner"] },
  ...changes,
});
const sign = (changes = {}, key = privateKey, header = {}) =>
  new SignJWT(claimsWith(changes)).setProtectedHeader({ alg: "RS256", kid: "first", ...header }).sign(key);
const whoIs = async (token) => apiClient(server.url, await token).request("{ caller { name role } }");

test("a provider that is away is not blamed on the token, and is asked again", async () => {
  providerIsUp = false;
  expect((await whoIs(sign())).status).toBe(503);
  providerIsUp = true;
  expect((await whoIs(sign())).data.caller).toEqual({ name: "ada", role: "PLANNER" });
});

test.each([
  ["another issuer", () => sign({ iss: "https://login.example.org" })],
  ["another audience", () => sign({ aud: "mail" })],
  ["a time that has passed", () => sign({ exp: inSeconds(-1) })],
  ["no expiry", () => sign({ exp: undefined })],
  ["another signature", async () => sign({}, (await generateKeyPair("RS256")).privateKey)],
  ["an unknown key", () => sign({}, privateKey, { kid: "other" })],
  ["a shared secret", () => sign({}, new Uint8Array(32), { alg: "HS256" })],
  ["no signature", () => new UnsecuredJWT(claimsWith({})).encode()],
  ["no form at all", () => "nonsense"],
  ["nothing", () => undefined],
])("a token with %s is refused", async (_, token) => {
  expect((await whoIs(token())).status).toBe(401);
});

test("a token without a role is told which claim lacks it", async () => {
  const { status, errors } = await whoIs(sign({ realm_access: { roles: ["administrator"] } }));
  expect([status, errors[0].message]).toEqual([403, expect.stringContaining("realm_access.roles")]);
});

test("API keys work beside the provider", async () => {
  const { secret } = await createApiKey(server.database, { name: "Reports", role: "VIEWER" });
  expect((await whoIs(secret)).data.caller).toEqual({ name: "Reports", role: "VIEWER" });
});

test("a token that expires closes its socket", async () => {
  const { closed } = await openSocket(apiClient(server.url, await sign()));
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 601_000 });
  expect(await closed).toEqual({ code: 4401, reason: "The token has expired. Sign in again." });
});

test("an issuer without an audience is refused at start", async () => {
  const env = { DATABASE_URL: server.database.url, TAKTWERK_OIDC_ISSUER: issuer };
  await expect(startTestServer({ env })).rejects.toThrow("TAKTWERK_OIDC_AUDIENCE is not set");
});
