import { chainedTask } from "../chainedTask.js";
import { findLocalConflict } from "../conflict/findLocalConflict.js";
import { explainInfeasibility } from "../conflict/explainInfeasibility.js";
import { solveMilp } from "../milp/solveMilp.js";
import { searchTimes } from "../search/searchTimes.js";
import { limited, type Task } from "../task.js";

export function solveAuto(whole: Task): void {
  const task = chainedTask(whole);
  for (let seconds = 0.2; !task.shouldStop(); seconds *= 1.5) {
    const found = searchTimes(task.network, limited(task, seconds), {
      start: task.best()?.times ?? task.options.start,
    });
    if (found.feasible) task.offer(found.times);
    if (!task.best() && findLocalConflict(whole, [], limited(whole, 2 * seconds))) return;
    if (task.network.eventCount > 300 || task.shouldStop()) continue;
    const exact = solveMilp(task.network, limited(task, seconds), { start: task.best()?.times });
    if (exact.status === "infeasible") return explainInfeasibility(whole);
    if (exact.times) task.offer(exact.times);
    task.raiseBound(exact.lowerBound);
  }
}
