/** A train's way from one kept point to the next, and how a duration is shared out over it. */
import { sum } from "../../common/arithmetic.js";
import type { Call, Itinerary, Point } from "../../scenario/scenario.js";

export interface Leg {
  /** The calls that it reaches. Only the last is at a kept point. */
  calls: Call[];
  /** For the arrival and the departure at each left-out point and then the last arrival: the least and most time since the start. */
  marks: { minSeconds: number; maxSeconds: number }[];
  minSeconds: number;
  maxSeconds: number;
  /** `maxSeconds`, or less where the longest journey has no room for that. */
  longestSeconds: number;
  /** Driving and dwelling without any reserve. */
  technicalSeconds: number;
}

export function legsOf({ calls, maxJourneySeconds }: Itinerary, isKept: (point: Point) => boolean): Leg[] {
  const ends = calls.filter(({ point, index }) => index === 0 || index === calls.length - 1 || isKept(point));
  const spareSeconds =
    maxJourneySeconds - sum(calls.map((call) => call.minDwellSeconds + (call.trip?.minSeconds ?? 0)));
  return ends
    .slice(1)
    .map((end, number) => legThrough(calls.slice(ends[number].index + 1, end.index + 1), spareSeconds));
}

function legThrough(calls: Call[], spareSeconds: number): Leg {
  const parts = calls
    .flatMap(({ trip, minDwellSeconds, maxDwellSeconds, technicalDwellSeconds }) => [
      { min: trip!.minSeconds, max: trip!.maxSeconds, technical: trip!.drivingSeconds },
      { min: minDwellSeconds, max: maxDwellSeconds, technical: technicalDwellSeconds },
    ])
    .slice(0, -1);
  let [minSeconds, maxSeconds] = [0, 0];
  const marks = parts.map(({ min, max }) => ({ minSeconds: (minSeconds += min), maxSeconds: (maxSeconds += max) }));
  const longestSeconds = Math.min(maxSeconds, minSeconds + spareSeconds);
  const technicalSeconds = sum(parts.map(({ technical }) => technical));
  return { calls, marks, minSeconds, maxSeconds, longestSeconds, technicalSeconds };
}

/**
 * The time from the start to each mark, when the leg takes `seconds`. Every trip and dwell uses the same share of its
 * range. A tick more for the whole moves no mark back, and none by more than a tick.
 */
export function marksAt(leg: Leg, seconds: number, tick: number): number[] {
  const range = leg.maxSeconds - leg.minSeconds;
  const isWithin = seconds >= leg.minSeconds && seconds <= leg.maxSeconds;
  const times = leg.marks.map(({ minSeconds, maxSeconds }) => {
    const exact = isWithin
      ? minSeconds + ((seconds - leg.minSeconds) * (maxSeconds - minSeconds)) / (range || 1)
      : (seconds * minSeconds) / (leg.minSeconds || 1);
    return Math.round(exact / tick) * tick;
  });
  return times.with(-1, seconds);
}

/**
 * How much nearer the follower can come to the leader on the way than it is at the nearer end. The thesis assumes
 * constant speeds, with which this is 0; a stop that only one of the two makes is enough to break that.
 */
export function closingSeconds(leader: Leg, follower: Leg, tick: number): number {
  const clamp = ({ minSeconds, longestSeconds }: Leg, seconds: number): number =>
    Math.max(minSeconds, Math.min(longestSeconds, seconds));
  // Making the two durations more alike never widens the least distance, so only the most alike ones are tried.
  const to = Math.min(leader.longestSeconds, follower.longestSeconds);
  const from = Math.min(Math.max(leader.minSeconds, follower.minSeconds), to);
  let closing = 0;
  for (let seconds = from; seconds <= to; seconds += tick) {
    const [ahead, behind] = [clamp(leader, seconds), clamp(follower, seconds)];
    const followerMarks = marksAt(follower, behind, tick);
    marksAt(leader, ahead, tick).forEach((time, mark) => {
      closing = Math.max(closing, time - followerMarks[mark] - Math.max(0, ahead - behind));
    });
  }
  return closing;
}
