import { sumOfMinima } from "../../pesp/evaluate.js";
import { raiseLowerBound } from "../bounds/raiseLowerBound.js";
import { solveMilp } from "../milp/solveMilp.js";
import { type Budget, shareOf } from "../task.js";
import { MOST_EVENTS_FOR_MILP, REPEATABLE_MILP, submit, type Workshop } from "./workshop.js";

const TRIAL_SECONDS = 1.5;
/** A trial whose bound explains this share of the weighted slack is worth continuing. */
const PROMISING = 0.75;
/** Shares of the remaining time. */
const BOUND_SHARE = 0.12;
const PROOF_SHARE = 0.4;

/** Raises the lower bound: by the whole MILP where that has a chance to prove the optimum, else by cutting planes. */
export function prove(workshop: Workshop): void {
  const { task, effort } = workshop;
  const { network } = task;
  if (effort.isRepeatable) {
    if (network.eventCount <= REPEATABLE_MILP.mostEvents) solveWhole(workshop, task, REPEATABLE_MILP.maxNodes);
    return;
  }
  const isSmall = network.eventCount <= MOST_EVENTS_FOR_MILP;
  let explained = isSmall ? solveWhole(workshop, shareOf(task, PROOF_SHARE, TRIAL_SECONDS)) : 0;
  if (explained < PROMISING) {
    explained = explainedShare(workshop, raiseLowerBound(network, shareOf(task, BOUND_SHARE), task.raiseBound));
  }
  if (isSmall && explained >= PROMISING) solveWhole(workshop, shareOf(task, PROOF_SHARE));
}

/** Returns the share of the weighted slack that its bound explains. */
function solveWhole(workshop: Workshop, budget: Budget, maxNodes?: number): number {
  const { task, population } = workshop;
  if (budget.shouldStop()) return 0;
  const { status, times, lowerBound } = solveMilp(task.network, budget, {
    start: task.best()?.times,
    gap: task.options.gap,
    maxNodes,
    onSolution: task.offer,
    onBound: task.raiseBound,
  });
  if (status === "infeasible") throw new Error("HiGHS calls a network infeasible that has a solution.");
  const solution = submit(workshop, times);
  if (solution) population.add(solution);
  task.raiseBound(lowerBound);
  return explainedShare(workshop, lowerBound);
}

function explainedShare({ task, population }: Workshop, lowerBound: number): number {
  const minima = sumOfMinima(task.network);
  return (lowerBound - minima) / ((task.best() ?? population.best).objective - minima);
}
