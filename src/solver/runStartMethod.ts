import { solveGeographical } from "./geographical/solveGeographical.js";
import { solveSequential } from "./sequential/solveSequential.js";
import { limited, type Task } from "./task.js";

const START_METHODS = { sequential: solveSequential, geographical: solveGeographical };
const TIME_SHARE = 0.4;
/** For a solve without a time limit. */
const MOST_SECONDS = 600;

/**
 * Runs the start method, if there is one, so that the chosen method finds its result in `task.best()`.
 * Returns false if that has proven the network infeasible.
 */
export function runStartMethod(task: Task): boolean {
  const { startMethod } = task.options;
  if (!startMethod) return true;
  let isOpen = true;
  START_METHODS[startMethod]({
    ...limited(task, Math.min(MOST_SECONDS, TIME_SHARE * task.remainingSeconds())),
    reportInfeasible(infeasibility) {
      isOpen = false;
      task.reportInfeasible(infeasibility);
    },
  });
  return isOpen;
}
