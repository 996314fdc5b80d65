/**
 * The built server as a client sees it: time to ready, idle memory, latency under load and during a solve.
 *
 *     npm run build && npx tsx bench/server.ts FILE [SOLVE_SECONDS]
 *
 * FILE is a scenario or a Netzgrafik drawing. The client runs on the same machine, and so takes its share of the cores.
 */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { sum } from "../src/common/arithmetic.js";
import { packagePath } from "../src/common/packageInfo.js";
import { IMPORT, RESULT, SOLVE } from "../test/support/operations.js";

const QUERIES_PER_SECOND = 500;
const SMALL_QUERY = "query ($id: ID!) { scenario(id: $id) { id name revision } }";

const [file, solveSeconds = "15"] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "taktwerk-bench-"));
const env = { ...process.env, PORT: "0", TAKTWERK_DATA_DIR: folder };
const main = packagePath("dist/cli/main.js");
const agent = new Agent({ keepAlive: true, maxSockets: 64 });
const headers: Record<string, string> = { "content-type": "application/json" };

async function serve(label: string) {
  const started = performance.now();
  const child = spawn(process.execPath, [main, "serve"], { env, stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(child.stdout)) {
    const { url } = JSON.parse(line);
    if (!url) continue;
    console.log(`ready, ${label}: ${((performance.now() - started) / 1000).toFixed(2)} s`);
    return { url, child, stop: () => (child.kill(), once(child, "exit")) };
  }
  throw new Error("The server did not start.");
}

async function ask(url: string, query: string, variables: object) {
  const [response] = await once(
    request(`${url}/graphql`, { method: "POST", agent, headers }).end(JSON.stringify({ query, variables })),
    "response",
  );
  const { data, errors } = await json(response);
  if (errors) throw new Error(errors[0].message);
  return data;
}

/** Sends on a fixed schedule and counts from the time due, so that a stall shows in every query that it delays. */
async function load(send: () => Promise<unknown>, perSecond: number, seconds: number): Promise<string> {
  const started = performance.now();
  const pending: Promise<number>[] = [];
  for (let index = 0; index < perSecond * seconds; index++) {
    const due = started + (index * 1000) / perSecond;
    if (due > performance.now()) await sleep(due - performance.now());
    pending.push(send().then(() => performance.now() - due));
  }
  const times = (await Promise.all(pending)).sort((a, b) => a - b);
  const at = (share: number) => times[Math.ceil(times.length * share) - 1].toFixed(1);
  return `median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, longest ${at(1)} ms`;
}

/** From Linux's /proc. Postgres is counted by proportional set size, because its processes share most of their memory. */
function memoryOf(pid: number): string {
  const megabytes = (each: number | string, kind: string) =>
    Number(new RegExp(`^${kind}:\\s+(\\d+)`, "m").exec(readFileSync(`/proc/${each}/smaps_rollup`, "utf8"))?.[1]) / 1024;
  const childrenOf = (each: number | string) =>
    readFileSync(`/proc/${each}/task/${each}/children`, "utf8").split(" ").filter(Boolean);
  const [postgres] = readFileSync(join(folder, "postgres/data/postmaster.pid"), "utf8").split("\n");
  const others = sum([...childrenOf(pid), postgres, ...childrenOf(postgres)].map((each) => megabytes(each, "Pss")));
  return `${megabytes(pid, "Rss").toFixed(0)} MB resident, and ${others.toFixed(0)} MB for the embedded Postgres and its keeper`;
}

function cpuMilliseconds(pid: number): number {
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13).map(Number);
  return (userTicks + systemTicks) * 10;
}

await (await serve("first start")).stop();
const { url, child, stop } = await serve("later start");
try {
  child.stdout.resume();
  await sleep(3000);
  console.log(`idle: ${memoryOf(child.pid!)}`);
  const key = execFileSync(process.execPath, [main, "key", "create", "bench", "--role", "planner"], {
    env,
    stdio: "pipe",
  });
  headers.authorization = `Bearer ${String(key).trim()}`;

  const input = { content: readFileSync(file, "utf8") };
  let scenario;
  for (const label of ["first", "second"]) {
    const started = performance.now();
    ({ scenario } = (await ask(url, IMPORT, { input })).scenarioImport);
    console.log(`import, ${label}: ${(performance.now() - started).toFixed(0)} ms`);
  }

  const small = () => ask(url, SMALL_QUERY, { id: scenario.id });
  console.log(`${QUERIES_PER_SECOND} queries a second, first 4 s: ${await load(small, QUERIES_PER_SECOND, 4)}`);
  const cpuBefore = cpuMilliseconds(child.pid!);
  console.log(`${QUERIES_PER_SECOND} queries a second, next 10 s: ${await load(small, QUERIES_PER_SECOND, 10)}`);
  const cpu = (cpuMilliseconds(child.pid!) - cpuBefore) / (10 * QUERIES_PER_SECOND);
  console.log(`server's CPU time: ${cpu.toFixed(2)} ms a query`);

  const options = { timeLimitSeconds: Number(solveSeconds) };
  const run = (await ask(url, SOLVE, { scenarioId: scenario.id, options })).solveRunStart.solveRun;
  console.log(`20 queries a second during a solve: ${await load(small, 20, options.timeLimitSeconds)}`);
  await sleep(2000);
  const { status, outcome, timetable } = (await ask(url, RESULT, run)).solveRun;
  console.log(`the solve: ${status}, ${outcome}, ${timetable?.objectiveMinutes} min`);
  console.log(`afterwards: ${memoryOf(child.pid!)}`);
} finally {
  agent.destroy();
  await stop();
  rmSync(folder, { recursive: true, force: true });
}
