import type { Budget } from "../task.js";
import type { Model } from "./model.js";
import { type MilpResult, solveModel, type SolveModelOptions } from "./solveMilp.js";

/** Runs a model for `seconds`, and beyond that for as long as it has no solution and the budget lasts. */
export function solveForSeconds(model: Model, budget: Budget, seconds: number, options: SolveModelOptions): MilpResult {
  const deadline = performance.now() + seconds * 1000;
  let solved = false;
  const shouldStop = (): boolean => budget.shouldStop() || (solved && performance.now() >= deadline);
  return solveModel(
    model,
    { ...budget, shouldStop },
    {
      ...options,
      onSolution(times) {
        solved = true;
        options.onSolution?.(times);
      },
    },
  );
}
