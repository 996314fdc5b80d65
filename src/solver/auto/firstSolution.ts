import { explainInfeasibility } from "../conflict/explainInfeasibility.js";
import { findLocalConflict } from "../conflict/findLocalConflict.js";
import { solveMilp } from "../milp/solveMilp.js";
import { planAll } from "../search/firstTimes.js";
import { mend, settle } from "../search/mend.js";
import { replan } from "../search/regions.js";
import type { Solution } from "../solution.js";
import { limited, type Task } from "../task.js";
import { MOST_EVENTS_FOR_MILP, REPEATABLE_MILP, submit, withHighs, type Workshop } from "./workshop.js";

const FIRST_SWEEPS = 50;
const MOST_SUSPECTS = 24;
/** The first rounds of search are too short for any proof, so an attempt at one gets at least this long. */
const LEAST_PROOF_SECONDS = 0.5;

/**
 * Searches with more effort each round until there is a solution. A thread that `proves` spends as long again on
 * showing that there is none, where the search keeps failing. Returns nothing after such a proof, or when time is up.
 * `whole` is the task as it was given, in whose terms a conflict is explained.
 */
export function findFirstSolution(workshop: Workshop, whole: Task, proves: boolean): Solution | undefined {
  const { task, search } = workshop;
  const trouble = new Float64Array(search.allChains.length);
  planAll(search, task.options.start);

  for (let round = 0; !task.best() && !task.isInfeasible() && !task.shouldStop(); round++) {
    const started = performance.now();
    const sweeps = FIRST_SWEEPS * 1.5 ** round;
    // Mending goes on from where it was, which keeps a start's times. Every third round leaves a dead end behind.
    const isMended =
      (round % 3 === 2 && replan(search, sweeps / 2)) || mend(search, sweeps * search.sweepWork, trouble);
    if (isMended) {
      submit(workshop, search.times());
      settle(search, search.allChains, 1);
      const solution = submit(workshop, search.times());
      if (solution) return solution;
    }
    const seconds = Math.max(LEAST_PROOF_SECONDS, (performance.now() - started) / 1000);
    if (proves && !task.best()) withHighs(workshop, () => disprove(workshop, whole, trouble, seconds));
  }
  return task.best();
}

/** Tries to prove the network infeasible, and explains that if it does. The whole MILP may also find the first solution. */
function disprove(workshop: Workshop, whole: Task, trouble: Float64Array, seconds: number): void {
  const { task, search, effort } = workshop;
  if (effort.isRepeatable && task.network.eventCount <= REPEATABLE_MILP.mostEvents) {
    const { times } = solveMilp(task.network, task, { feasibilityOnly: true, maxNodes: REPEATABLE_MILP.maxNodes });
    if (submit(workshop, times)) return;
  }
  const suspects = search.allChains
    .filter((chain) => trouble[chain] > 0 && chain < (whole.network.chains?.length ?? 0))
    .sort((a, b) => trouble[b] - trouble[a]);
  const untilSolved: Task = { ...whole, shouldStop: () => whole.shouldStop() || whole.best() !== undefined };
  if (findLocalConflict(whole, suspects.slice(0, MOST_SUSPECTS), limited(untilSolved, seconds))) return;
  if (task.network.eventCount > MOST_EVENTS_FOR_MILP) return;

  const { status, times } = solveMilp(task.network, limited(untilSolved, seconds), { feasibilityOnly: true });
  if (status === "infeasible") explainInfeasibility(whole);
  // Whether HiGHS gets there in time differs from run to run.
  else if (!effort.isRepeatable) submit(workshop, times);
}
