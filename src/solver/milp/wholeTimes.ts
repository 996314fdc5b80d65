import { mod } from "../../common/arithmetic.js";
import { normalizedTimes, objective, violatedConstraints } from "../../pesp/evaluate.js";
import type { Network, Times } from "../../pesp/network.js";

/** HiGHS's tolerance on an integer, times a long period. */
const NOISE = 0.01;
const MAX_THRESHOLDS = 16;

/**
 * Whole times for a solution of a model. Bounds on differences survive when all times are rounded at one threshold,
 * and the mean objective over all thresholds is that of the solution, so the best threshold loses nothing.
 */
export function wholeTimes(network: Network, times: Float64Array): Times | undefined {
  const roundedAt = (threshold: number): Times =>
    normalizedTimes(
      network,
      Int32Array.from(times, (time) => Math.ceil(time - threshold)),
    );
  const fractions = times.map((time) => mod(time, 1)).filter((fraction) => fraction > NOISE && fraction < 1 - NOISE);
  if (fractions.length === 0) return roundedAt(0.5);

  const edges = [0, ...fractions.sort(), 1];
  return edges
    .slice(1)
    .map((edge, index) => ({ width: edge - edges[index], middle: (edge + edges[index]) / 2 }))
    .sort((a, b) => b.width - a.width)
    .slice(0, MAX_THRESHOLDS)
    .map(({ middle }) => roundedAt(middle))
    .map((rounded) => ({ rounded, cost: objective(network, rounded) }))
    .sort((a, b) => a.cost - b.cost)
    .find(({ rounded }) => violatedConstraints(network, rounded).length === 0)?.rounded;
}
