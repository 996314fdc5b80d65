import type { Client } from "../../store/openDatabase.js";

export interface ConvergencePoint {
  runId: string;
  elapsedSeconds: number;
  objectiveMinutes: number | null;
  lowerBoundMinutes: number | null;
}

/** The events of the runs that changed their objective or their lower bound, in order. */
export function readConvergence(client: Client, runIds: string[]): Promise<ConvergencePoint[]> {
  return client.$queryRaw`
    SELECT solve_run_id AS "runId", elapsed_seconds AS "elapsedSeconds",
      objective_minutes AS "objectiveMinutes", lower_bound_minutes AS "lowerBoundMinutes"
    FROM reporting.convergence WHERE solve_run_id = ANY(${runIds}::uuid[]) ORDER BY solve_run_id, sequence`;
}
