/**
 * The default method, as each of its threads runs it: a first solution, a few annealed ones of different descent,
 * and then improvement and merging of these until time is up. docs/search.md explains it.
 */
import { Random } from "../../common/random.js";
import { chainedTask } from "../chainedTask.js";
import { replan } from "../search/regions.js";
import { Search, TUNING } from "../search/search.js";
import type { Solution, Task } from "../task.js";
import { Effort } from "./effort.js";
import { findFirstSolution } from "./firstSolution.js";
import { IMPROVERS, polish } from "./improvers.js";
import { Ledger } from "./ledger.js";
import { Population } from "./population.js";
import { prove } from "./prove.js";
import { submit, type Workshop } from "./workshop.js";

/** The first anneal is short, so that a good timetable is there within about a second. */
const QUICK_EFFORT = 0.4;
const QUICK_SWEEPS = { least: 20, most: 200 };

export function solveAuto(given: Task, { thread, threadCount } = { thread: 0, threadCount: 1 }): void {
  const isOutOfWork = (): boolean => effort.isRepeatable && effort.remaining() <= 0;
  const whole: Task = { ...given, shouldStop: () => given.shouldStop() || isOutOfWork() };
  // The search has chance of its own: how much of it a hunt for conflicts uses up depends on the clock.
  const task = { ...chainedTask(whole), random: new Random(given.random.below(2 ** 31)) };
  const search = new Search(task.network, task);
  const effort: Effort = new Effort(given, search);
  const workshop: Workshop = { task, search, effort, population: new Population() };
  const proves = thread === threadCount - 1;
  const isRefining = task.options.start !== undefined;

  const first = findFirstSolution(workshop, whole, proves);
  if (!first) return;
  workshop.population.add(first);
  const quickSweeps = Math.min(QUICK_SWEEPS.most, Math.max(QUICK_SWEEPS.least, effort.sweepsIn(QUICK_EFFORT)));
  if (!isRefining) addAnnealed(workshop, quickSweeps);
  if (proves && !task.shouldStop()) survivingHighs(task, () => prove(workshop));
  if (!isRefining) foundPopulation(workshop);
  evolve(workshop);
}

function addAnnealed(workshop: Workshop, sweeps: number): void {
  if (workshop.task.shouldStop() || !replan(workshop.search, sweeps)) return;
  const solution = submit(workshop, workshop.search.times());
  if (solution) workshop.population.add(solution);
}

/** Small networks get many founders, and large ones few that are annealed for long enough. */
function foundPopulation(workshop: Workshop): void {
  const { task, effort } = workshop;
  const share = TUNING.found * effort.remaining();
  const sweeps = Math.min(
    effort.sweepsIn(share) / 1.5,
    Math.max(TUNING.minSweeps, effort.sweepsIn(share / TUNING.pop)),
    TUNING.maxSweeps,
  );
  const end = effort.spent() + share;
  for (let last = 0; effort.spent() + last / 2 < end && !task.shouldStop();) {
    const started = effort.spent();
    addAnnealed(workshop, sweeps);
    last = effort.spent() - started;
  }
}

function evolve(workshop: Workshop): void {
  const { task, effort, population } = workshop;
  const horizon = effort.remaining();
  const size = Math.min(TUNING.pop, Math.max(1, population.members.length - 2));
  const ledger = new Ledger(IMPROVERS(), horizon / 4);
  if (effort.isRepeatable) ledger.retire(({ needsClock = false }) => needsClock);
  let polishEffort = task.network.eventCount * 1e-4;
  let polished: Solution | undefined;
  const stats: Record<string, number[]> = {};

  while (!task.shouldStop()) {
    // The population narrows to its best as time runs out, and in the end takes up what other threads have found.
    const left = effort.remaining() / horizon;
    if (left < TUNING.adopt) population.add(task.best() ?? population.best);
    population.keepBest(Math.max(1, Math.ceil((size * (left - TUNING.solo)) / (1 - TUNING.solo))));
    if (effort.remaining() < 2.5 * polishEffort && !polished) {
      polished = population.best;
      survivingHighs(task, () =>
        population.add(submit(workshop, polish(workshop, population.best)) ?? population.best),
      );
      continue;
    }

    const improver = ledger.next();
    const parent = improver.usesHighs ? population.best : population.pickGood(task.random);
    const started = effort.spent();
    let gain = 0;
    const survived = survivingHighs(task, () => {
      const child = submit(workshop, improver.improve(workshop, parent));
      if (child) gain = population.replace(parent, child);
    });
    if (!survived) ledger.retire(({ usesHighs = false }) => usesHighs);
    effort.charge(task.network.eventCount * 1e-6);
    if (improver.improve === polish) polishEffort = effort.spent() - started;
    ledger.record(improver, gain, Math.max(effort.spent() - started, horizon / 1e4));
    const s = (stats[improver.name] ??= [0, 0, 0, 0]);
    s[0]++;
    s[1] += +(gain > 1e-6);
    s[2] += gain;
    s[3] += effort.spent() - started;
  }
  if (TUNING.v)
    console.log(
      size,
      Object.entries(stats)
        .map(([k, s]) => `${k}: ${s[1]}/${s[0]} gain ${s[2].toPrecision(3)} in ${s[3].toFixed(1)}`)
        .join("; "),
    );
}

/** The search does not need HiGHS, so a failure of it costs only the step at hand. Returns whether there was none. */
function survivingHighs(task: Task, step: () => void): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (!(error instanceof Error) || !/highs|abort/i.test(`${error.name} ${error.message}`)) throw error;
    task.note(`HiGHS failed, and the search goes on without it: ${error.message}`);
    return false;
  }
}
