import { classicalModel } from "../milp/classicalModel.js";
import { solveExactly, startOf } from "../milp/solveExactly.js";
import type { Task } from "../task.js";

/** The MILP of the whole network, started from the decomposition's result. Its bound gives the global gap (section 6.4.2). */
export function postOptimise(task: Task): void {
  task.note("Post-optimising the whole network.");
  solveExactly(task, classicalModel(task.network, { start: startOf(task) }));
}
