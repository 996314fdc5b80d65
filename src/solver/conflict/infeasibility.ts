import type { Constraint } from "../../pesp/network.js";

/** The proof that a network has no solution. */
export interface Infeasibility {
  /** They cannot hold together, even if all others are dropped. A dropped step may take any time from 0 up. */
  constraints: Constraint[];
  /** Whether the rest can hold without any one of them. If not, time was up before that was known. */
  minimal: boolean;
}
