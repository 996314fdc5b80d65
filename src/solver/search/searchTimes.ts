import { objective, violatedConstraints } from "../../pesp/evaluate.js";
import type { Network, Times } from "../../pesp/network.js";
import type { Budget } from "../task.js";
import { planAll } from "./firstTimes.js";
import { mend } from "./mend.js";
import { growRegion, reheat } from "./regions.js";
import { Search } from "./search.js";

const FIRST_SWEEPS = 10;
const MOST_SWEEPS = 160;
const LARGEST_REGION = 60;

/**
 * The best times that local search finds until the budget ends. Chains for which `start` has times begin there, and
 * the others are inserted; NaN means no time. All of them may move.
 */
export function searchTimes(
  network: Network,
  budget: Budget,
  { start }: { start?: ArrayLike<number> } = {},
): { times: Times; feasible: boolean } {
  const search = new Search(network, budget);
  planAll(search, start);
  let best: { times: Times; objective: number } | undefined;
  const keepIfBest = (): void => {
    const times = search.times();
    const value = objective(network, times);
    if (value <= (best?.objective ?? Infinity) && violatedConstraints(network, times).length === 0)
      best = { times, objective: value };
  };

  mend(search, FIRST_SWEEPS * search.allChains.length * search.insertionWork);
  keepIfBest();
  for (
    let sweeps = FIRST_SWEEPS;
    !budget.shouldStop() && search.allChains.length > 0;
    sweeps = Math.min(MOST_SWEEPS, 1.5 * sweeps)
  ) {
    if (best) search.adopt(best.times);
    const region = best ? growRegion(search, LARGEST_REGION * (0.2 + 0.8 * budget.random.next())) : search.allChains;
    if (reheat(search, region, sweeps, best ? 0.5 * budget.random.next() : 0.5)) keepIfBest();
  }
  return { times: best?.times ?? search.times(), feasible: best !== undefined };
}
