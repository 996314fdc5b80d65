import type { Task } from "../task.js";
import type { Model } from "./model.js";
import { solveModel } from "./solveMilp.js";

/** The best solution so far, or else the given start, which HiGHS may be able to mend or complete. */
export function startOf(task: Task): ArrayLike<number> | undefined {
  return task.best()?.times ?? task.options.start;
}

/** Runs a model of the task's whole network and reports its solutions and bounds. Returns false if it is infeasible. */
export function solveExactly(task: Task, model: Model): boolean {
  task.report(model.program.size);
  const { status, lowerBound } = solveModel(model, task, {
    gap: task.options.gap,
    onSolution: task.offer,
    onBound: task.raiseBound,
  });
  if (status !== "infeasible") task.raiseBound(lowerBound);
  return status !== "infeasible";
}
