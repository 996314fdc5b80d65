import { chainedTask } from "../chainedTask.js";
import { explainInfeasibility } from "../conflict/explainInfeasibility.js";
import type { Task } from "../task.js";
import { classicalModel } from "./classicalModel.js";
import { solveExactly, startOf } from "./solveExactly.js";

export function solveClassical(original: Task): void {
  const task = chainedTask(original);
  if (!solveExactly(task, classicalModel(task.network, { start: startOf(task) }))) explainInfeasibility(original);
}
