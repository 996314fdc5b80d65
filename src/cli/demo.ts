/** The first run: the example goes through the public API, just as a front-end would send it. */
import { readFile } from "node:fs/promises";
import { type Client, createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { type Fault, InputError } from "../common/inputError.js";
import { packagePath } from "../common/packageInfo.js";
import { createApiKey, revokeApiKey } from "../store/apiKeys.js";
import { type Installation, startInstallation } from "./installation.js";

const TIME_LIMIT_SECONDS = 10;

const FIND = `query ($name: String!) {
  result: scenarios(search: $name) { nodes { id name } }
}`;
const IMPORT = `mutation ($content: String!) {
  result: scenarioImport(input: { format: SCENARIO, content: $content }) {
    scenario { id name }
    userErrors { code message path }
  }
}`;
const SOLVE = `mutation ($id: ID!) {
  result: solveRunStart(scenarioId: $id, options: { timeLimitSeconds: ${TIME_LIMIT_SECONDS} }) {
    solveRun { id }
    userErrors { code message path }
  }
}`;
const PROGRESS = `subscription ($id: ID!) {
  result: solveRunProgress(id: $id) { elapsedSeconds objectiveMinutes lowerBoundMinutes message }
}`;
const RESULT = `query ($id: ID!) {
  result: solveRun(id: $id) { status outcome lowerBoundMinutes timetable { objectiveMinutes } }
}`;

interface Scenario {
  id: string;
  name: string;
}

interface Progress {
  elapsedSeconds: number;
  objectiveMinutes: number | null;
  lowerBoundMinutes: number | null;
  message: string | null;
}

interface SolveRun {
  status: string;
  outcome: string | null;
  lowerBoundMinutes: number | null;
  timetable: { objectiveMinutes: number } | null;
}

export async function runDemo(stopped: Promise<unknown>): Promise<void> {
  console.log("Starting Taktwerk ...");
  const installation = await startInstallation({ TAKTWERK_LOG_LEVEL: "warn", ...process.env });
  try {
    await withClient(installation, (client) => Promise.race([solveExample(client, installation.url), stopped]));
    await stopped;
  } finally {
    await installation.stop();
  }
}

/** If the server needs a credential, the demo makes a key for as long as it solves. */
export async function withClient(
  { url, database, isOpen }: Installation,
  work: (client: Client) => Promise<unknown>,
): Promise<void> {
  const key = (await isOpen()) ? undefined : await createApiKey(database, { name: "demo", role: "PLANNER" });
  const client = createClient({
    url: `${url.replace("http", "ws")}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: key && `Bearer ${key.secret}` },
    retryAttempts: 0,
  });
  try {
    await work(client);
  } finally {
    await client.dispose();
    if (key) await revokeApiKey(database, key.apiKey.id);
  }
}

/** That of an earlier demo, unless it has been renamed, archived or deleted since. */
export async function findOrImportExample(client: Client): Promise<Scenario> {
  const content = await readFile(packagePath("examples/region.json"), "utf8");
  const { name } = JSON.parse(content) as { name: string };
  const { nodes } = await ask<{ nodes: Scenario[] }>(client, FIND, { name });
  const earlier = nodes.find((scenario) => scenario.name === name);
  return earlier ?? (await ask<{ scenario: Scenario }>(client, IMPORT, { content })).scenario;
}

async function solveExample(client: Client, url: string): Promise<void> {
  const scenario = await findOrImportExample(client);
  console.log(`Solving "${scenario.name}" for at most ${TIME_LIMIT_SECONDS} s:\n`);
  const { solveRun } = await ask<{ solveRun: { id: string } }>(client, SOLVE, { id: scenario.id });
  console.log("   time   objective   lower bound");
  for await (const event of results<Progress>(client, PROGRESS, solveRun)) {
    const columns = [
      `${event.elapsedSeconds.toFixed(1)} s`.padStart(7),
      minutes(event.objectiveMinutes).padStart(12),
      minutes(event.lowerBoundMinutes).padStart(14),
    ];
    console.log(`${columns.join("")}   ${event.message ?? ""}`);
  }
  console.log(`\n${describe(await ask<SolveRun>(client, RESULT, solveRun))}\n`);
  console.log(`  See the timetable   ${url}/\n  Try the API         ${url}/graphql\n\nStop the server with Ctrl-C.`);
}

function describe({ status, outcome, lowerBoundMinutes, timetable }: SolveRun): string {
  if (!timetable) return `The solve run ended ${status} without a timetable (outcome ${outcome}).`;
  const quality = outcome === "OPTIMAL" ? "It is proven optimal." : `None can be below ${minutes(lowerBoundMinutes)}.`;
  return `Found a timetable that keeps every rule, with an objective of ${minutes(timetable.objectiveMinutes)}. ${quality}`;
}

function minutes(value: number | null): string {
  return value === null ? "-" : `${value.toFixed(1)} min`;
}

async function* results<Result>(
  client: Client,
  query: string,
  variables: Record<string, unknown>,
): AsyncGenerator<Result> {
  for await (const { data, errors } of client.iterate<{ result: Result & { userErrors?: Fault[] } }>({
    query,
    variables,
  })) {
    if (errors || !data) throw new Error(errors?.[0].message);
    if (data.result.userErrors?.length) throw new InputError(data.result.userErrors);
    yield data.result as Awaited<Result>;
  }
}

async function ask<Result>(client: Client, query: string, variables: Record<string, unknown>): Promise<Result> {
  for await (const result of results<Result>(client, query, variables)) return result;
  throw new Error("The server gave no answer.");
}
