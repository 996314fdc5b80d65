/**
 * The queue across processes.
 *
 *     npm run build && npx tsx bench/queue.ts latency        start, event, cancel, SIGTERM, and takeover after kill -9
 *     npx tsx bench/queue.ts subscribers [COUNT=500]         many on one run, and one that reads nothing
 *     npx tsx bench/queue.ts sweep [RUNS=8] [WORK=4]         equal work on one worker and on two
 *     npx tsx bench/queue.ts memory [RUNS=500]               a worker's and the server's, every tenth of the way
 */
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { range } from "../src/common/collections.js";
import { CANCEL, PROGRESS } from "../test/support/operations.js";
import {
  endlessDocument,
  faultsOfLife,
  followRun,
  hasTimetable,
  quickDocument,
  readRun,
  startRun,
} from "../test/support/solveRuns.js";
import { storeScenario } from "../test/support/storedScenario.js";
import {
  type Installation,
  millisecondsOf,
  type Process,
  spread,
  startSeeds,
  withInstallation,
} from "./installation.js";

const TIMED_PROGRESS = `subscription ($id: ID!) {
  solveRunProgress(id: $id) { sequence status objectiveMinutes createdAt }
}`;
const ENDLESS = { timeLimitSeconds: 600 };

/** A run's events, each with the time from before it was stored to its arrival, unless it was only replayed. */
async function timeEvents(server: Process, id: string, onFirst = (): void => {}) {
  const events = [];
  let subscribed = Infinity;
  for await (const { solveRunProgress: event } of server.subscribe(TIMED_PROGRESS, { id })) {
    const created = Date.parse(event.createdAt);
    events.push({ ...event, delays: created > subscribed ? [Date.now() - created] : [] });
    if (events.length > 1) continue;
    subscribed = Date.now();
    onFirst();
  }
  return events;
}

async function memoryOf(process: Process): Promise<string> {
  const metrics = await (await process.fetch("/metrics")).text();
  const megabytes = (name: string): string =>
    (Number(new RegExp(`^${name} (.*)`, "m").exec(metrics)![1]) / 2 ** 20).toFixed(0);
  return `${megabytes("process_resident_memory_bytes")} MB resident, ${megabytes("nodejs_heap_size_used_bytes")} MB heap`;
}

async function finishSweep(server: Process, id: string): Promise<void> {
  let status;
  for await (const { sweepProgress } of server.subscribe(
    "subscription ($id: ID!) { sweepProgress(id: $id) { status } }",
    { id },
  )) {
    ({ status } = sweepProgress);
  }
  if (status !== "COMPLETED") throw new Error(`The sweep is ${status}.`);
}

async function latency(installation: Installation, server: Process): Promise<void> {
  const scenarioId = await storeScenario(installation, endlessDocument());
  let worker = await installation.start("worker");
  const [starts, delays, cancels] = [[], [], []] as number[][];
  for (let count = 0; count < 15; count++) {
    const asked = Date.now();
    const id = await startRun(server, scenarioId, ENDLESS);
    const events = timeEvents(server, id);
    await sleep(1000);
    cancels.push(await millisecondsOf(() => server.query(CANCEL, { id })));
    delays.push(...(await events).flatMap((event) => event.delays));
    starts.push(Date.parse((await readRun(server, id, "startedAt")).startedAt) - asked);
    await sleep(300);
  }
  console.log(`from request to start: ${spread(starts)}\nfrom event to subscriber: ${spread(delays)}`);
  console.log(`cancel: ${spread(cancels)}`);

  const id = await startRun(server, scenarioId, ENDLESS);
  let after = (await followRun(server, id, { isLast: hasTimetable })).length;
  for (const signal of ["SIGTERM", "SIGKILL"]) {
    const successor = await installation.start("worker");
    const exit = millisecondsOf(() => worker.signal(signal));
    const takeover = await millisecondsOf(async () => {
      after += (await followRun(server, id, { after, isLast: ({ message }) => message === "Taken up again." })).length;
    });
    console.log(`${signal}: exit after ${(await exit).toFixed(0)} ms, taken up after ${takeover.toFixed(0)} ms`);
    worker = successor;
  }
}

async function subscribers(installation: Installation, server: Process, count = 500): Promise<void> {
  const scenarioId = await storeScenario(installation, endlessDocument());
  const id = await startRun(server, scenarioId, { timeLimitSeconds: 10 });
  console.log(`server before: ${await memoryOf(server)}`);
  const lives = [];
  await Promise.all(
    range(count).map(() => new Promise<void>((resolve) => lives.push(timeEvents(server, id, resolve)))),
  );
  const worker = await installation.start("worker");
  const seen = await Promise.all(lives);
  const run = await readRun(server, id);
  const whole = seen.filter((events) => faultsOfLife(events, run).length === 0);
  console.log(`${whole.length} of ${count} subscribers saw all ${seen[0].length} events once and in order`);
  console.log(`from event to subscriber: ${spread(seen.flat().flatMap((event) => event.delays))}`);
  console.log(`server afterwards: ${await memoryOf(server)}`);
  await worker.signal("SIGTERM");

  const long = await startRun(server, scenarioId);
  await installation.database.pool.query(`
    INSERT INTO solve_run_events (run_id, sequence, status, elapsed_seconds, message)
    SELECT id, n, status, 0, repeat('x', 1000) FROM solve_runs, generate_series(2, 50000) AS n WHERE status = 'QUEUED'`);
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init" }));
  await once(socket, "message");
  const payload = { query: PROGRESS, variables: { id: long } };
  for (const index of range(20)) socket.send(JSON.stringify({ type: "subscribe", id: String(index), payload }));
  await once(socket, "message");
  socket.pause();
  for (const seconds of [5, 10]) {
    await sleep(5000);
    console.log(`server, ${seconds} s after a subscriber of 1 GB of events stopped reading: ${await memoryOf(server)}`);
  }
  socket.terminate();
}

async function sweep(installation: Installation, server: Process, runs = 8, workLimit = 4): Promise<void> {
  const scenarioId = await storeScenario(installation, endlessDocument());
  const times = [];
  for (const workers of [1, 2]) {
    await installation.start("worker");
    // Runs that end at a time limit would scale on any machine, by doing less.
    const work = async (): Promise<void> =>
      finishSweep(server, (await startSeeds(server, scenarioId, runs, { workLimit })).id);
    times.push(await millisecondsOf(work));
    console.log(`${runs} runs on ${workers}: ${(times.at(-1)! / 1000).toFixed(1)} s`);
  }
  console.log(`${(times[0] / times[1]).toFixed(2)} times as fast`);
}

async function memory(installation: Installation, server: Process, runs = 500): Promise<void> {
  const scenarioId = await storeScenario(installation, quickDocument());
  const worker = await installation.start("worker");
  const batch = Math.ceil(runs / 10);
  for (let done = batch; done <= runs; done += batch) {
    await finishSweep(server, (await startSeeds(server, scenarioId, batch, {})).id);
    console.log(`after ${done} runs: worker ${await memoryOf(worker)}; server ${await memoryOf(server)}`);
  }
}

const [name, ...numbers] = process.argv.slice(2);
const benchmark = { latency, subscribers, sweep, memory }[name];
if (!benchmark) throw new Error("Name a benchmark: latency, subscribers, sweep or memory.");
await withInstallation(async (installation) =>
  benchmark(installation, await installation.start("serve"), ...numbers.map(Number)),
);
