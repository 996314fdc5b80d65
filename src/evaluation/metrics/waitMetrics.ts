import { sum } from "../../common/arithmetic.js";
import type { Wait } from "../../scenario/scenario.js";
import type { Timetable } from "../../scenario/timetable.js";
import { toMinutes } from "../objective.js";
import { waitSeconds } from "../periodic.js";
import { mean, most, rounded } from "../statistics.js";
import { type ItineraryRef, refOf } from "../train.js";

/** A connection or a turnaround. */
export interface WaitMetrics {
  /** Its place in its section of the scenario. */
  ruleIndex: number;
  point: string;
  from: ItineraryRef;
  to: ItineraryRef;
  /** A turnaround has none. */
  priority?: number;
  waitSeconds: number;
  /** Over the minimum. */
  bufferSeconds: number;
  objectiveMinutes: number;
}

export interface PriorityMetrics {
  priority: number;
  connectionCount: number;
  meanWaitSeconds: number | null;
  maxWaitSeconds: number | null;
  objectiveMinutes: number;
}

export function waitMetrics(timetable: Timetable, wait: Wait): WaitMetrics {
  const seconds = waitSeconds(timetable, wait);
  return {
    ruleIndex: wait.index,
    point: wait.point.code,
    from: refOf(wait.from.itinerary),
    to: refOf(wait.to.itinerary),
    waitSeconds: seconds,
    bufferSeconds: seconds - wait.minSeconds,
    objectiveMinutes: toMinutes(seconds * wait.weight),
  };
}

export function priorityMetrics(connections: WaitMetrics[]): PriorityMetrics[] {
  return [1, 2, 3].map((priority) => {
    const own = connections.filter((connection) => connection.priority === priority);
    const waits = own.map((connection) => connection.waitSeconds);
    return {
      priority,
      connectionCount: own.length,
      meanWaitSeconds: mean(waits),
      maxWaitSeconds: most(waits),
      objectiveMinutes: rounded(sum(own.map((connection) => connection.objectiveMinutes))),
    };
  });
}
