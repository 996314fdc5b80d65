import { normalizedTimes, objective, violatedConstraints } from "../pesp/evaluate.js";
import type { Network, Times } from "../pesp/network.js";

/** Times that keep every constraint. */
export interface Solution {
  times: Times;
  objective: number;
}

/** The times as a solution, if they are one and cost at most `limit`. Dearer ones are spared the check. */
export function asSolution(network: Network, times: Times, limit = Infinity): Solution | undefined {
  const cost = objective(network, times);
  const isOriginAtZero = network.origin === undefined || times[network.origin] === 0;
  const holds = cost <= limit && isOriginAtZero && violatedConstraints(network, times).length === 0;
  return holds ? { times, objective: cost } : undefined;
}

/** The start as a solution, if it has a time for every event and keeps every constraint. */
export function startAsSolution(network: Network, start?: ArrayLike<number>): Solution | undefined {
  if (!start || !Array.from(start).every(Number.isInteger)) return undefined;
  return asSolution(network, normalizedTimes(network, Int32Array.from(start)));
}
