/** Moves on a whole region of the network. Each leaves the search with new times, and says whether they are valid. */
import type { Times } from "../../pesp/network.js";
import { anneal, climateAt } from "./anneal.js";
import { insertionOrder } from "./firstTimes.js";
import { mend, settle } from "./mend.js";
import { type Search, TUNING } from "./search.js";

/** About `size` chains that are closely bound, in whole bundles. */
export function growRegion(search: Search, size: number): number[] {
  const { random, landscape, allChains } = search;
  if (size >= allChains.length) return allChains;
  const region = [...landscape.bundles[random.pick(allChains)]];
  const members = new Set(region);
  for (let attempt = 0; attempt < 100 * size && region.length < size; attempt++) {
    const neighbours = landscape.neighbours[random.pick(region)];
    const chain = neighbours.length > 0 ? random.pick(neighbours) : region[0];
    if (members.has(chain)) continue;
    for (const mate of landscape.bundles[chain]) members.add(mate);
    region.push(...landscape.bundles[chain]);
  }
  return region;
}

/** Anneals a region from the climate at `from`, with `sweeps` times the work of inserting it once, and mends the result. */
export function reheat(search: Search, region: number[], sweeps: number, from: number): boolean {
  const work = sweeps * region.length * search.insertionWork;
  anneal(search, region, work, from);
  if (!mend(search, work + 50 * search.insertionWork)) return false;
  settle(search, region, TUNING.ss);
  return true;
}

/**
 * Plans everything anew, in the spirit of the sequential decomposition (thesis chapter 6): the first rank is annealed
 * alone, as it decides most, and stays free to give way when the others join.
 */
export function replan(search: Search, sweeps: number): boolean {
  const { chains } = search.kernel;
  const order = insertionOrder(search, search.allChains);
  const first = order.filter((chain) => chains[chain].rank === chains[order[0]].rank);
  const isStaged = first.length < order.length && TUNING.stage > 0;
  search.kernel.planned.fill(0);
  if (isStaged) {
    search.resetPrices(climateAt(0));
    search.insert(first);
    anneal(search, first, TUNING.stage * sweeps * first.length * search.insertionWork, 0);
  }
  const from = isStaged ? TUNING.from : 0;
  search.resetPrices(climateAt(from));
  search.insert(isStaged ? order.slice(first.length) : order);
  return reheat(search, order, sweeps, from);
}

/** Merges two timetables: a region of `donor` replaces the same chains here, shifted to fit, and the seam is annealed. */
export function graft(search: Search, donor: Times, sweeps: number): boolean {
  const { random, allChains } = search;
  const region = growRegion(search, allChains.length * (TUNING.g0 + (0.5 - TUNING.g0) * random.next()));
  search.adopt(donor, region);
  search.resetPrices(climateAt(TUNING.gf));
  search.focusOn(region);
  search.kernel.shiftMovable();
  return reheat(search, TUNING.gl ? region : allChains, sweeps, TUNING.gf);
}
