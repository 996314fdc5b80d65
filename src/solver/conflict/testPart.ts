import type { Network } from "../../pesp/network.js";
import { solveMilp } from "../milp/solveMilp.js";
import { type Budget, limited } from "../task.js";
import { overfullPart } from "./overfullPart.js";
import { type Part, partNetwork } from "./part.js";

/** Most parts are decided at once, so tests are short at first, and longer in each round over those left undecided. */
export const FIRST_TEST_SECONDS = 0.25;
export const TEST_TIME_GROWTH = 4;

type Verdict = "feasible" | "infeasible" | "unknown";

/** Whether the constraints can hold together, as far as `seconds` of the budget show. */
export function testPart(network: Network, part: Part, budget: Budget, seconds: number): Verdict {
  if (budget.shouldStop()) return "unknown";
  if (overfullPart(network, part)) return "infeasible";
  const { status } = solveMilp(partNetwork(network, part), limited(budget, seconds), { feasibilityOnly: true });
  return status === "infeasible" || status === "feasible" ? status : "unknown";
}
