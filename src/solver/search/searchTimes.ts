import type { Network, Times } from "../../pesp/network.js";
import { asSolution } from "../solution.js";
import type { Budget } from "../task.js";
import { planAll } from "./firstTimes.js";
import { mend } from "./mend.js";
import { growRegion, reheat } from "./regions.js";
import { Search } from "./search.js";

const FIRST_SWEEPS = 10;
const MOST_SWEEPS = 160;
const SWEEP_GROWTH = 1.5;
const LARGEST_REGION = 60;
/** The climate in which everything is annealed while there is no solution. A region of one starts hotter. */
const CLIMATE = 0.5;

/**
 * The best solution that local search finds until the budget ends, if any. Chains for which `start` has times begin
 * there, and the others are inserted; NaN means no time. All of them may move.
 */
export function searchTimes(network: Network, budget: Budget, start?: ArrayLike<number>): Times | undefined {
  const { random } = budget;
  const search = new Search(network, budget);
  planAll(search, start);
  mend(search, FIRST_SWEEPS * search.sweepWork);
  let best = asSolution(network, search.times());
  let sweeps = FIRST_SWEEPS;
  while (!budget.shouldStop() && search.allChains.length > 0) {
    if (best) search.adopt(best.times);
    const region = best ? growRegion(search, LARGEST_REGION * (0.2 + 0.8 * random.next())) : search.allChains;
    const isMended = reheat(search, region, sweeps, best ? CLIMATE * random.next() : CLIMATE);
    if (isMended) best = asSolution(network, search.times(), best?.objective) ?? best;
    sweeps = Math.min(MOST_SWEEPS, SWEEP_GROWTH * sweeps);
  }
  return best?.times;
}
