import type { PlaceDemand, Route } from "./router.js";

/** Sums over passengers, in the graph's unit of time. The unserved are in no other sum. */
export interface TravelTotals {
  servedPassengers: number;
  unservedPassengers: number;
  /** Served without a transfer. */
  directPassengers: number;
  transfers: number;
  travelTime: number;
  /** Travel time plus transfer penalties: what passengers minimise. */
  perceivedTime: number;
}

export function travelTotals(
  demand: readonly PlaceDemand[],
  routes: (Route | undefined)[],
  transferPenalty: number,
): TravelTotals {
  const totals = { servedPassengers: 0, unservedPassengers: 0, directPassengers: 0, transfers: 0, travelTime: 0 };
  demand.forEach(({ passengers }, index) => {
    const route = routes[index];
    totals[route ? "servedPassengers" : "unservedPassengers"] += passengers;
    if (!route) return;
    if (route.transfers === 0) totals.directPassengers += passengers;
    totals.transfers += passengers * route.transfers;
    totals.travelTime += passengers * route.duration;
  });
  return { ...totals, perceivedTime: totals.travelTime + transferPenalty * totals.transfers };
}
