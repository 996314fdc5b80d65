/** Real processes, killed and frozen in the middle of solves. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { parse as parseYaml } from "yaml";
import { packagePath } from "../../src/common/packageInfo.js";
import { prepareCluster, stopCluster } from "../../src/store/embedded/cluster.js";
import { CANCEL, HISTORY, IMPORT, RESULT } from "../support/operations.js";
import { whenReady } from "../support/processes.js";
import {
  endlessDocument,
  faultsOfLife,
  followRun,
  hasTimetable,
  readRun,
  startRun,
  until,
} from "../support/solveRuns.js";
import { runTaktwerk, scratchFolder, startTaktwerk } from "../support/taktwerk.js";
import { createDatabaseUrl } from "../support/testDatabase.js";
import { startTestServer } from "../support/testServer.js";

const compose = parseYaml(readFileSync(packagePath("docker-compose.yml"), "utf8"), { merge: true });
const SETTINGS = { PORT: "0", TAKTWERK_SOLVER_THREADS: "1", TAKTWERK_WORKER_TIMEOUT_SECONDS: "4" };
const ENDLESS = { timeLimitSeconds: 600 };

function start(command, env) {
  const started = startTaktwerk(command, { env: { ...SETTINGS, ...env } });
  onTestFinished(async () => {
    for (const signal of ["SIGCONT", "SIGTERM"]) started.child.kill(signal);
    await started.finished;
  });
  return whenReady(started);
}

async function importScenario(server) {
  const input = { content: JSON.stringify(endlessDocument()) };
  return (await server.query(IMPORT, { input })).scenarioImport.scenario.id;
}

/** The process whose log says that it has begun this attempt. */
function holderOf(processes, runId, attempt) {
  const began = (line) => line.runId === runId && line.status === "RUNNING" && line.attempt === attempt;
  return until(() => processes.find((process) => process.logLines().some(began)));
}

const isTakenUp = ({ message }) => message === "Taken up again.";

/** Cancels a run, resumes the subscription that saw `seen`, and checks all that it saw. */
async function expectWholeLife(server, id, seen) {
  await server.query(CANCEL, { id });
  const events = [...seen, ...(await followRun(server, id, { after: seen.length }))];
  const run = await readRun(server, id);
  expect(run).toMatchObject({ status: "CANCELLED", outcome: "FEASIBLE" });
  expect(faultsOfLife(events, run)).toEqual([]);
  return events;
}

it("runs the services of docker-compose.yml, and loses nothing with their workers", async () => {
  const url = new URL(await createDatabaseUrl({ migrated: false }));
  const PGPASSWORD = url.password;
  url.password = "";
  const service = (name) => {
    const { command, environment } = compose.services[name];
    return start(command, { ...environment, DATABASE_URL: url.href, PGPASSWORD, TAKTWERK_WORKER_PORT: "0" });
  };
  const [api, otherApi, ...workers] = await Promise.all(["api", "api", "worker", "worker"].map(service));
  for (const each of [api, otherApi, ...workers]) {
    for (const path of ["/healthz", "/metrics"]) expect((await each.fetch(path)).status).toBe(200);
    await until(async () => (await each.fetch("/readyz")).ok);
  }
  const scenarioId = await importScenario(api);

  // A worker freezes, and comes back when another has taken over.
  const first = await startRun(api, scenarioId, ENDLESS);
  const seen = await followRun(otherApi, first, { isLast: hasTimetable });
  const frozen = await holderOf(workers, first, 1);
  frozen.child.kill("SIGSTOP");
  seen.push(...(await followRun(api, first, { after: seen.length, isLast: isTakenUp })));
  frozen.child.kill("SIGCONT");
  await expectWholeLife(otherApi, first, seen);

  // A worker is killed, and its successor is shut down.
  const second = await startRun(otherApi, scenarioId, ENDLESS);
  const beforeKill = await followRun(api, second, { isLast: hasTimetable });
  const killed = await holderOf(workers, second, 1);
  await killed.signal("SIGKILL");
  const successor = await holderOf(workers, second, 2);
  expect((await successor.signal("SIGTERM")).code).toBe(0);
  expect(await readRun(api, second)).toMatchObject({ status: "QUEUED", attemptCount: 2 });
  const messages = (await expectWholeLife(api, second, beforeKill)).map(({ message }) => message).join("\n");
  expect(messages).toMatch(/stopped answering.*Taken up again.*shut down/s);

  for (const { output } of [api, otherApi, ...workers]) expect(output.stdout + output.stderr).not.toContain(PGPASSWORD);
}, 300_000);

it("outlives a restart of the embedded Postgres and a killed server, and moves to a Postgres server", async () => {
  const folder = scratchFolder();
  const env = { TAKTWERK_DATA_DIR: join(folder, "data") };
  const server = await start(["serve"], env);
  const id = await startRun(server, await importScenario(server), ENDLESS);
  const seen = await followRun(server, id, { isLast: hasTimetable });
  const subscription = server.subscribe("subscription ($id: ID!) { solveRunProgress(id: $id) { status } }", { id });
  await subscription.next();

  // The server starts its Postgres again by itself.
  const before = (await readRun(server, id)).elapsedSeconds;
  await stopCluster(await prepareCluster(env.TAKTWERK_DATA_DIR));
  await until(async () => (await readRun(server, id).catch(() => null))?.elapsedSeconds > before + 1);
  expect(server.output.stdout).toContain("A database connection was lost");

  const beside = await start(["serve"], { ...env, TAKTWERK_PARALLEL_RUNS: "0" });
  await expectWholeLife(beside, id, seen);
  let last;
  for await (const { solveRunProgress } of subscription) last = solveRunProgress.status;
  expect(last).toBe("CANCELLED");

  const scenarioId = await importScenario(beside);
  const interrupted = await startRun(beside, scenarioId, ENDLESS);
  const beforeKill = await followRun(beside, interrupted, { isLast: hasTimetable });
  const file = join(folder, "backup.gz");
  expect(await runTaktwerk(["backup", file], { env })).toMatchObject({ code: 0 });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const result = await beside.query(RESULT, { id });
  await Promise.all([server.signal("SIGKILL"), beside.signal("SIGKILL")]);

  const restarted = await start(["serve"], env);
  await until(() => restarted.logLines().some(({ runId, status }) => runId === interrupted && status === "RUNNING"));
  await expectWholeLife(restarted, interrupted, beforeKill);

  const DATABASE_URL = await createDatabaseUrl({ migrated: false });
  expect(await runTaktwerk(["restore", file], { env: { DATABASE_URL } })).toMatchObject({ code: 0 });
  const moved = await startTestServer({ worker: true, env: { ...SETTINGS, DATABASE_URL } });
  onTestFinished(() => moved.stop());
  expect(await moved.query(RESULT, { id })).toEqual(result);
  expect((await moved.query(HISTORY, { first: 0 })).solveRuns.totalCount).toBe(2);
  await followRun(moved, interrupted, { isLast: isTakenUp });
  await expectWholeLife(moved, interrupted, beforeKill);
}, 300_000);

it("has no default password in docker-compose.yml, and no root in the image", () => {
  const { postgres, api, worker } = compose.services;
  for (const password of [
    postgres.environment.POSTGRES_PASSWORD,
    api.environment.PGPASSWORD,
    worker.environment.PGPASSWORD,
  ]) {
    expect(password).toMatch(/^\$\{POSTGRES_PASSWORD:\?/);
  }
  const lastStage = readFileSync(packagePath("Dockerfile"), "utf8")
    .split(/^FROM /m)
    .at(-1);
  expect(lastStage).toMatch(/^USER node$/m);
  const { files } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  for (const shipped of files.filter((name) => !name.startsWith("!"))) expect(lastStage).toContain(`/app/${shipped}`);
});
