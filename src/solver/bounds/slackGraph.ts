import { sum } from "../../common/arithmetic.js";
import { range } from "../../common/collections.js";
import type { Interval } from "../../pesp/durations.js";
import { isIdle, type Network, type Span } from "../../pesp/network.js";

/** Its tension is `lower` plus a slack of at most `width`. */
export interface Arc extends Span {
  lower: number;
  width: number;
  weight: number;
  /** 0 for steps, which hold without any wrapping. */
  period: number;
}

/** The steps and activities of a network. Orders, mirrored activities and anchors are left out, which only relaxes it. */
export interface SlackGraph {
  period: number;
  arcs: Arc[];
  /** For every event the arcs that touch it. */
  arcsAt: number[][];
  /** The bounds on the summed slack of each chain's arcs. */
  totals: (Interval & { arcs: number[] })[];
  /** A weight that is next to nothing in this network, but not 0. */
  leastWeight: number;
  /** The objective without any slack. */
  baseCost: number;
}

export function slackGraph(network: Network): SlackGraph {
  const { period, chains = [] } = network;
  const arcs = network.activities
    .filter((activity) => !activity.mirrored && !isIdle(activity, period))
    .map(({ from, to, lower, upper, weight, period: own = period }): Arc => {
      return { from, to, lower, width: Math.min(upper - lower, own - 1), weight, period: own };
    });
  const touched = new Set(arcs.flatMap(({ from, to }) => [from, to]));

  const totals = chains.map(({ firstEvent, steps, minTotal, maxTotal }) => {
    const own: number[] = [];
    steps.forEach(({ lower, upper, weight }, step) => {
      const [from, to, width] = [firstEvent + step, firstEvent + step + 1, upper - lower];
      const last = arcs.at(-1)!;
      // Steps that no activity tells apart are one arc.
      if (step > 0 && !touched.has(from) && last.weight === weight) {
        Object.assign(last, { to, lower: last.lower + lower, width: last.width + width });
      } else own.push(arcs.push({ from, to, lower, width, weight, period: 0 }) - 1);
    });
    const least = sum(steps.map(({ lower }) => lower));
    for (const arc of own) arcs[arc].width = Math.min(arcs[arc].width, maxTotal - least);
    return { arcs: own, lower: minTotal - least, upper: maxTotal - least };
  });

  const arcsAt = range(network.eventCount).map((): number[] => []);
  arcs.forEach(({ from, to }, arc) => new Set([from, to]).forEach((event) => arcsAt[event].push(arc)));
  const bounded = [...chains.flatMap(({ steps }) => steps), ...network.activities];
  const baseCost = sum(bounded.map(({ lower, weight }) => lower * weight));
  const leastWeight = (0.01 * sum(arcs.map(({ weight }) => weight))) / arcs.length || 1;
  return { period, arcs, arcsAt, totals, leastWeight, baseCost };
}
