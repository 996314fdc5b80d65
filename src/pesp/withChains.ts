import { mod, sum } from "../common/arithmetic.js";
import { range } from "../common/collections.js";
import { contractFixed, isPlain } from "./contractFixed.js";
import { sumOfMinima } from "./evaluate.js";
import type { Activity, Chain, Network, Times } from "./network.js";

/** The same problem in another form, with the way there and back. */
export interface ChainedNetwork {
  network: Network;
  /** What to add to an objective of this form to get that of the original. */
  objectiveOffset: number;
  toOriginal(times: Times): Times;
  /** NaN, for an event without a time, stays NaN. */
  toChained(times: ArrayLike<number>): Float64Array;
}

/**
 * Gives a raw network the chains that its lines would be: fixed activities are contracted, and paths of narrow
 * activities become chains. A network that has chains comes back as it is.
 */
export function withChains(original: Network): ChainedNetwork {
  if (original.chains?.length) {
    return {
      network: original,
      objectiveOffset: 0,
      toOriginal: (times) => times,
      toChained: (times) => Float64Array.from(times),
    };
  }
  const { period, origin } = original;
  const { activities, eventOf, offset } = contractFixed(original);
  const onward = narrowPaths(original, activities);
  const followers = new Set([...onward.values()].map(({ to }) => to));

  const events: number[] = [];
  const chains: Chain[] = [];
  for (const first of range(original.eventCount)) {
    if (eventOf[first] !== first || followers.has(first)) continue;
    const firstEvent = events.push(first) - 1;
    if (first === origin) continue;
    const steps = [];
    for (let step = onward.get(first); step; step = onward.get(step.to)) {
      events.push(step.to);
      steps.push({ lower: step.lower, upper: step.upper, weight: step.weight });
    }
    const [minTotal, maxTotal] = [sum(steps.map((step) => step.lower)), sum(steps.map((step) => step.upper))];
    chains.push({ firstEvent, steps, minTotal, maxTotal, period, bundle: chains.length, rank: 0 });
  }

  const placeOf = new Int32Array(original.eventCount);
  events.forEach((event, place) => (placeOf[event] = place));
  const network: Network = {
    period,
    eventCount: events.length,
    chains,
    activities: activities
      .filter((activity) => onward.get(activity.from) !== activity)
      .map((activity) => ({ ...activity, from: placeOf[activity.from], to: placeOf[activity.to] })),
    anchors: original.anchors?.map((anchor) => ({
      ...anchor,
      event: placeOf[eventOf[anchor.event]],
      time: anchor.time - offset[anchor.event],
    })),
    origin: origin === undefined ? undefined : placeOf[origin],
  };
  return {
    network,
    objectiveOffset: sumOfMinima(original) - sumOfMinima(network),
    toOriginal: (times) => eventOf.map((event, index) => mod(times[placeOf[event]] + offset[index], period)),
    toChained: (times) =>
      unwrapped(
        chains,
        Float64Array.from(events, (event) => times[event]),
      ),
  };
}

/** For each event the activity by which its path goes on. The heaviest come first: they are the ones passengers ride. */
function narrowPaths(network: Network, activities: Activity[]): Map<number, Activity> {
  const isNarrow = ({ lower, upper }: Activity): boolean => lower <= upper && upper - lower < network.period / 2;
  const candidates = activities.filter((activity) => isPlain(network, activity) && isNarrow(activity));
  const onward = new Map<number, Activity>();
  const reached = new Set<number>();
  const otherEnd = range(network.eventCount);
  for (const activity of candidates.sort((a, b) => b.weight - a.weight)) {
    const { from, to } = activity;
    if (onward.has(from) || reached.has(to) || otherEnd[from] === to) continue;
    onward.set(from, activity);
    reached.add(to);
    const [first, last] = [otherEnd[from], otherEnd[to]];
    [otherEnd[first], otherEnd[last]] = [last, first];
  }
  return onward;
}

function unwrapped(chains: Chain[], times: Float64Array): Float64Array {
  for (const { firstEvent, steps, period } of chains) {
    steps.forEach(({ lower }, step) => {
      const earliest = times[firstEvent + step] + lower;
      times[firstEvent + step + 1] = earliest + mod(times[firstEvent + step + 1] - earliest, period);
    });
  }
  return times;
}
