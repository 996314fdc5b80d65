import { chainOfEvents, lastEvent, type Network } from "./network.js";

export interface Interval {
  lower: number;
  upper: number;
}

/** The range of `time[to] - time[from]` that their chain allows, or nothing if the events share no chain. */
export type DurationRange = (from: number, to: number) => Interval | undefined;

export function durationRanges(network: Network): DurationRange {
  const { chains = [], eventCount } = network;
  const chainOf = chainOfEvents(network);
  const [least, most] = [new Float64Array(eventCount), new Float64Array(eventCount)];
  for (const { firstEvent, steps } of chains) {
    steps.forEach(({ lower, upper }, step) => {
      const event = firstEvent + step;
      least[event + 1] = least[event] + lower;
      most[event + 1] = most[event] + upper;
    });
  }
  return function between(from, to): Interval | undefined {
    if (from === to) return { lower: 0, upper: 0 };
    if (!(chainOf[from] >= 0) || chainOf[from] !== chainOf[to]) return undefined;
    if (to < from) {
      const { lower, upper } = between(to, from)!;
      return { lower: -upper, upper: -lower };
    }
    const chain = chains[chainOf[from]];
    const [lower, upper] = [least[to] - least[from], most[to] - most[from]];
    return {
      lower: Math.max(lower, chain.minTotal - (most[lastEvent(chain)] - upper)),
      upper: Math.min(upper, chain.maxTotal - (least[lastEvent(chain)] - lower)),
    };
  };
}
