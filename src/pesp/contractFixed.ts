import { mod } from "../common/arithmetic.js";
import { range } from "../common/collections.js";
import type { Activity, Network } from "./network.js";

/** Event `e` of the original happens `offset[e]` after event `eventOf[e]` of the contracted network. */
export interface Contraction {
  activities: Activity[];
  eventOf: Int32Array;
  offset: Int32Array;
}

/** An activity that binds the plain difference of two events over the whole period. */
export function isPlain(network: Network, { from, to, mirrored, period = network.period }: Activity): boolean {
  return !mirrored && period === network.period && from !== to && from !== network.origin && to !== network.origin;
}

/**
 * Merges the events that a fixed activity ties together into one of them, and then the activities that have become
 * alike. Copies of a line that run in step thus become one line. Event numbers stay as they are.
 */
export function contractFixed(network: Network): Contraction {
  const eventOf = Int32Array.from(range(network.eventCount));
  const offset = new Int32Array(network.eventCount);
  const members = range(network.eventCount).map((event) => [event]);
  const moveInto = (kept: number, merged: number, shift: number): void => {
    for (const event of members[merged]) {
      eventOf[event] = kept;
      offset[event] = mod(offset[event] + shift, network.period);
      members[kept].push(event);
    }
  };
  for (const activity of network.activities) {
    const [from, to] = [eventOf[activity.from], eventOf[activity.to]];
    if (activity.lower !== activity.upper || from === to || !isPlain(network, activity)) continue;
    const distance = offset[activity.from] + activity.lower - offset[activity.to];
    if (members[from].length >= members[to].length) moveInto(from, to, distance);
    else moveInto(to, from, -distance);
  }

  const alike = new Map<string, Activity>();
  for (const activity of network.activities) {
    const { mirrored = false, period = network.period } = activity;
    const [from, to] = [eventOf[activity.from], eventOf[activity.to]];
    const lower = mod(activity.lower - offset[activity.to] + (mirrored ? -1 : 1) * offset[activity.from], period);
    const upper = lower + activity.upper - activity.lower;
    if (from === to && !mirrored && lower === 0 && upper >= 0) continue;
    const key = `${from} ${to} ${lower} ${period} ${mirrored}`;
    const twin = alike.get(key);
    if (twin) Object.assign(twin, { upper: Math.min(twin.upper, upper), weight: twin.weight + activity.weight });
    else alike.set(key, { ...activity, from, to, lower, upper });
  }
  return { activities: [...alike.values()], eventOf, offset };
}
