import type { Run } from "../../jobs/run.js";
import type { PlanResult } from "../../planning/planResult.js";

/** What a run has stored of its result. Nothing until it has ended. */
export function detailsOf({ details }: Run): Partial<PlanResult> {
  return (details ?? {}) as Partial<PlanResult>;
}
