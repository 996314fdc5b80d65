import type { Infeasibility } from "./conflict/infeasibility.js";
import type { MethodReport, StepRecord } from "./records.js";
import type { Solution } from "./solution.js";

/** INFEASIBLE is proven. UNKNOWN is neither a solution nor a proof. A crash is an exception, never an outcome. */
export type Outcome = "OPTIMAL" | "FEASIBLE" | "INFEASIBLE" | "UNKNOWN";

export interface SolverResult {
  outcome: Outcome;
  solution?: Solution;
  lowerBound: number;
  infeasibility?: Infeasibility;
  steps: StepRecord[];
  report: MethodReport;
  firstFeasibleSeconds?: number;
  elapsedSeconds: number;
}

/** The state of a solve after something has happened, with the news: a better solution, a finished step or a note. */
export interface SolverProgress {
  elapsedSeconds: number;
  objective?: number;
  lowerBound: number;
  solution?: Solution;
  step?: StepRecord;
  message?: string;
}

export interface SolverControl {
  /** Aborting ends the solve within a second, with the best solution so far. */
  signal?: AbortSignal;
  onProgress?: (progress: SolverProgress) => void;
}
