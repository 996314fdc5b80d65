import { sum } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { chainOfEvents, type Network } from "../../pesp/network.js";

/** Chains that are planned together: in a scenario, a line. */
export interface Bundle {
  id: number;
  rank: number;
  eventCount: number;
  places: Set<number>;
}

/** For every event the number of its bundle, or NaN. */
export function bundleOfEvents(network: Network): Float64Array {
  return Float64Array.from(chainOfEvents(network), (chain) => network.chains?.[chain]?.bundle ?? NaN);
}

/** In a network without places, a bundle counts as running past itself and every bundle that it shares an activity with. */
export function bundlesOf(network: Network): Bundle[] {
  const { chains = [] } = network;
  const hasPlaces = chains.every(({ places }) => places);
  const bundles = [...groupBy(chains, ({ bundle }) => bundle)].map(([id, members]) => ({
    id,
    rank: Math.min(...members.map(({ rank }) => rank)),
    eventCount: sum(members.map(({ steps }) => steps.length + 1)),
    places: new Set(hasPlaces ? members.flatMap(({ places }) => places!) : [id]),
  }));
  if (hasPlaces) return bundles;

  const bundleOf = bundleOfEvents(network);
  const placesOf = new Map(bundles.map(({ id, places }) => [id, places]));
  for (const { from, to } of network.activities) {
    if (Number.isNaN(bundleOf[from] + bundleOf[to])) continue;
    placesOf.get(bundleOf[from])!.add(bundleOf[to]);
    placesOf.get(bundleOf[to])!.add(bundleOf[from]);
  }
  return bundles;
}

/** The share of the first bundle's places that the second visits too (thesis Definition 14). */
export function similarity(bundle: Bundle, other: Bundle): number {
  let common = 0;
  for (const place of bundle.places) if (other.places.has(place)) common++;
  return common / bundle.places.size;
}
