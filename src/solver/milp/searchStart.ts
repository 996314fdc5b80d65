import { Random } from "../../common/random.js";
import type { Network, Times } from "../../pesp/network.js";
import { searchTimes } from "../search/searchTimes.js";
import { type Budget, limited } from "../task.js";

/** Times the square of the number of chains. It keeps a small network from waiting for a long time limit. */
const SECONDS_BY_SIZE = 0.002;

/** A solution from the local search, for a MILP to start from. It takes at most `seconds`, and both limits times `effort`. */
export function searchStart(
  network: Network,
  budget: Budget,
  seconds: number,
  { start, effort = 1 }: { start?: ArrayLike<number>; effort?: number } = {},
): Times | undefined {
  const bySize = SECONDS_BY_SIZE * Math.max(1, network.chains?.length ?? 0) ** 2;
  // How many numbers the search draws depends on the clock, which must not change the caller's later draws.
  const own = { ...budget, random: new Random(budget.random.below(2 ** 31)) };
  return searchTimes(network, limited(own, effort * Math.min(seconds, bySize)), start);
}
