import { ratio, rounded } from "../statistics.js";
import { activityDuration, routeInstance, type TimPassInstance } from "./timPassInstance.js";

/** In the instance's unit of time, with the ids of its files. */
export interface TimPassReport {
  valid: boolean;
  /** Activities that last longer than their upper bound. */
  violations: { activity: number; type: string; duration: number; upperBound: number }[];
  /** With the change penalties, as TimPassLib counts it. */
  totalTravelTime: number;
  meanTravelTime: number | null;
  totalTransfers: number;
  servedPassengers: number;
  unservedPassengers: number;
  unservedPairs: { origin: number; destination: number; passengers: number }[];
  /** The activities that somebody uses. */
  loads: { activity: number; passengers: number }[];
}

export function timPassReport(instance: TimPassInstance, times: ArrayLike<number>): TimPassReport {
  const { activities, demand, stopIds } = instance;
  const routed = routeInstance(instance, times);
  const violations = activities.flatMap((activity) => {
    const duration = activityDuration(instance, activity, times);
    return duration > activity.upper
      ? { activity: activity.id, type: activity.type, duration, upperBound: activity.upper }
      : [];
  });
  return {
    valid: violations.length === 0,
    violations,
    totalTravelTime: rounded(routed.perceivedTime),
    meanTravelTime: ratio(routed.perceivedTime, routed.servedPassengers),
    totalTransfers: rounded(routed.transfers),
    servedPassengers: rounded(routed.servedPassengers),
    unservedPassengers: rounded(routed.unservedPassengers),
    unservedPairs: demand
      .filter(({ passengers }, index) => passengers > 0 && !routed.routes[index])
      .map(({ from, to, passengers }) => ({ origin: stopIds[from], destination: stopIds[to], passengers })),
    loads: activities
      .map(({ id }, index) => ({ activity: id, passengers: rounded(routed.loads[index]) }))
      .filter(({ passengers }) => passengers > 0),
  };
}
