import { range } from "../common/collections.js";
import { type Chain, lastEvent, type Network } from "./network.js";

/** A part of a network, renumbered. Its lists give, by the part's own numbers, those of the whole. */
export interface Subnetwork {
  network: Network;
  events: number[];
  /** A chain that is cut into pieces appears once for each. */
  chains: number[];
  activities: number[];
  orders: number[];
}

/**
 * The chosen events and the origin, with every constraint among them. It is a relaxation: any solution of the whole is
 * one of the part. A piece of a chain keeps what the chain's total implies for it.
 */
export function subnetworkOfEvents(whole: Network, keeps: (event: number) => boolean): Subnetwork {
  const events = range(whole.eventCount).filter((event) => event === whole.origin || keeps(event));
  const numberOf = new Int32Array(whole.eventCount).fill(-1);
  events.forEach((event, number) => (numberOf[event] = number));
  const has = (event: number): boolean => numberOf[event] >= 0;
  const network = { period: whole.period, eventCount: events.length, activities: [], chains: [], orders: [] };
  const part: Subnetwork = { network, events, chains: [], activities: [], orders: [] };

  whole.chains?.forEach((chain, index) => {
    for (let first = chain.firstEvent; first <= lastEvent(chain); first++) {
      if (!has(first)) continue;
      let last = first;
      while (last < lastEvent(chain) && has(last + 1)) last++;
      part.network.chains!.push({ ...pieceOf(chain, first, last), firstEvent: numberOf[first] });
      part.chains.push(index);
      first = last;
    }
  });
  whole.activities.forEach((activity, index) => {
    if (!has(activity.from) || !has(activity.to)) return;
    part.network.activities.push({ ...activity, from: numberOf[activity.from], to: numberOf[activity.to] });
    part.activities.push(index);
  });
  whole.orders?.forEach((order, index) => {
    const { first, second } = order;
    if (!has(first) || !has(second) || !has(first + 1) || !has(second + 1)) return;
    part.network.orders!.push({ ...order, first: numberOf[first], second: numberOf[second] });
    part.orders.push(index);
  });
  part.network.anchors = whole.anchors
    ?.filter(({ event }) => has(event))
    .map((anchor) => ({ ...anchor, event: numberOf[anchor.event] }));
  if (whole.origin !== undefined) part.network.origin = numberOf[whole.origin];
  return part;
}

function pieceOf(chain: Chain, first: number, last: number): Chain {
  const [from, to] = [first - chain.firstEvent, last - chain.firstEvent];
  let { minTotal, maxTotal } = chain;
  chain.steps.forEach(({ lower, upper }, step) => {
    if (step >= from && step < to) return;
    minTotal -= upper;
    maxTotal -= lower;
  });
  return {
    ...chain,
    steps: chain.steps.slice(from, to),
    minTotal,
    maxTotal,
    places: chain.places?.slice(from, to + 1),
  };
}

/** The times of the part's events, out of those of the whole. */
export function timesOfPart(part: Subnetwork, wholeTimes: ArrayLike<number>): Float64Array {
  return Float64Array.from(part.events, (event) => wholeTimes[event]);
}

/** Writes the part's times into those of the whole. */
export function copyIntoWhole(part: Subnetwork, times: ArrayLike<number>, wholeTimes: Int32Array | Float64Array): void {
  part.events.forEach((event, number) => (wholeTimes[event] = times[number]));
}
