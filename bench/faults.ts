/**
 * Short solves on three workers, while workers are killed, stopped and frozen, the server is killed and Postgres is
 * restarted. Each run has a subscriber that resumes when it is dropped. Exits with 1 if a run is lost.
 *
 *     npm run build && npx tsx bench/faults.ts [RUNS=200] [SEED=1]
 *
 * The seed fixes the faults and the pauses between them. What a worker is doing when one strikes is up to the machine.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { groupBy, range } from "../src/common/collections.js";
import { Random } from "../src/common/random.js";
import { findViolations } from "../src/evaluation/findViolations.js";
import { resolveScenario } from "../src/scenario/resolveScenario.js";
import { resolveTimetable } from "../src/scenario/timetable.js";
import { prepareCluster, stopCluster } from "../src/store/embedded/cluster.js";
import { PROGRESS } from "../test/support/operations.js";
import { endlessDocument, faultsOfLife, readRun, until } from "../test/support/solveRuns.js";
import { storeScenario } from "../test/support/storedScenario.js";
import { startSeeds, withInstallation } from "./installation.js";

const [runCount = 200, seed = 1] = process.argv.slice(2).map(Number);
const SOLVE_SECONDS = 1;
const TIMEOUT_SECONDS = 3;
/** If this many faults pass without any run ending, the open ones count as lost. */
const PATIENCE = 30;
const env = { TAKTWERK_WORKER_TIMEOUT_SECONDS: String(TIMEOUT_SECONDS) };

function tally(names: string[]): string {
  return [...groupBy(names, (name) => name)].map(([name, all]) => `${all.length} ${name}`).join(", ") || "none";
}

await withInstallation(async ({ database, dataFolder, start }) => {
  let server = await start("serve", env);
  const workers = await Promise.all(range(3).map(() => start("worker", env)));
  const random = new Random(seed);
  const document = endlessDocument();
  const scenarioId = await storeScenario({ database }, document);
  const { runIds } = await startSeeds(server, scenarioId, runCount, { timeLimitSeconds: SOLVE_SECONDS });
  const started = performance.now();

  const lives = new Map(runIds.map((id) => [id, [] as { message: string }[]]));
  const open = new Set(runIds);
  const struck: string[] = [];
  let struckAtLastEnd = 0;
  const goesOn = (): boolean => open.size > 0 && struck.length < struckAtLastEnd + PATIENCE;
  lives.forEach(async (events, id) => {
    while (open.has(id) && goesOn()) {
      try {
        for await (const data of server.subscribe(PROGRESS, { id, after: events.length }))
          events.push(data.solveRunProgress);
        open.delete(id);
        struckAtLastEnd = struck.length;
      } catch {
        await sleep(500);
      }
    }
  });

  const replaceWorker = (signal: NodeJS.Signals) => async (index: number) => {
    await workers[index].signal(signal);
    workers[index] = await start("worker", env);
  };
  const faults = {
    "worker killed": replaceWorker("SIGKILL"),
    "worker stopped": replaceWorker("SIGTERM"),
    async "worker frozen"(index: number) {
      workers[index].child.kill("SIGSTOP");
      await sleep((TIMEOUT_SECONDS + 2) * 1000);
      workers[index].child.kill("SIGCONT");
    },
    async "server killed"() {
      await server.signal("SIGKILL");
      server = await start("serve", env);
    },
    async "Postgres restarted"() {
      await stopCluster(await prepareCluster(dataFolder));
      await until(() => database.pool.query("SELECT 1").catch(() => false));
    },
  };
  const deck = [...Object.keys(faults), ...Array(5).fill("worker killed")] as (keyof typeof faults)[];
  while (goesOn()) {
    await sleep(200 + random.below(1500));
    if (struck.length % deck.length === 0) random.shuffle(deck);
    const name = deck[struck.length % deck.length];
    struck.push(name);
    await faults[name](random.below(workers.length));
  }

  const seconds = (performance.now() - started) / 1000;
  const scenario = resolveScenario(document);
  const [ends, losses] = [[], []] as string[][];
  let takenUp = 0;
  for (const [id, events] of lives) {
    const run = await readRun(server, id, "timetable { document }");
    const broken = run.timetable && findViolations(resolveTimetable(scenario, run.timetable.document)).length > 0;
    const wrong = [...faultsOfLife(events, run), ...(broken ? ["a timetable with violations"] : [])];
    if (wrong.length > 0) losses.push(`${id}: ${wrong.join(", ")}`);
    ends.push(`${run.status} ${run.outcome}`);
    takenUp += run.attemptCount - 1;
  }
  console.log(`${runCount} runs in ${seconds.toFixed(0)} s, seed ${seed}\nfaults: ${tally(struck)}`);
  console.log(`ends: ${tally(ends)}\ntaken up again: ${takenUp} times\nlost: ${[losses.length, ...losses].join("\n")}`);
  process.exitCode = losses.length > 0 ? 1 : 0;
});
