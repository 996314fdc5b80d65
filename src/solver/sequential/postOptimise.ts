import { raiseLowerBound } from "../bounds/raiseLowerBound.js";
import { cyclicModel } from "../milp/cyclicModel.js";
import { solveExactly, startOf } from "../milp/solveExactly.js";
import { shareOf, type Task } from "../task.js";

const BOUND_SHARE = 0.3;

/**
 * The cyclic MILP of the whole network, started from the decomposition's result (thesis section 6.4.2). On a large
 * network HiGHS hardly leaves the sum of minima in this time, so cutting planes first give the global gap a meaning.
 */
export function postOptimise(task: Task): void {
  task.note("Post-optimising the whole network.");
  raiseLowerBound(task.network, shareOf(task, BOUND_SHARE), task.raiseBound);
  if (!task.shouldStop()) solveExactly(task, cyclicModel(task.network, "trainOrdered", task.random, startOf(task)));
}
