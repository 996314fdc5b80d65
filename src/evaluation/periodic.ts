/** Arithmetic on events that repeat with their line's interval. */
import { gcd, mod } from "../common/arithmetic.js";
import type { CallEvent, Wait } from "../scenario/scenario.js";
import { timeOf, type Timetable } from "../scenario/timetable.js";

/** It happens at `seconds` and at every multiple of `intervalSeconds` before and after. */
export interface Repeating {
  seconds: number;
  intervalSeconds: number;
}

export function repeating(timetable: Timetable, at: CallEvent): Repeating {
  return { seconds: timeOf(timetable, at), intervalSeconds: at.call.itinerary.line.intervalSeconds };
}

/** The shortest time of at least `minSeconds` from any occurrence of `from` to any of `to`. */
export function shortestSpan(from: Repeating, to: Repeating, minSeconds: number): number {
  return minSeconds + mod(to.seconds - from.seconds - minSeconds, gcd(from.intervalSeconds, to.intervalSeconds));
}

/** From the nearest occurrence of `a` to one of `b`. It is negative if `b` comes first. */
export function nearestSpan(a: Repeating, b: Repeating): number {
  const [after, before] = [shortestSpan(a, b, 0), shortestSpan(b, a, 0)];
  return after <= before ? after : -before;
}

/** How far `from` and `to` are shifted, each by whole intervals, so that they lie `spanSeconds` apart. */
export function shiftsFor(from: Repeating, to: Repeating, spanSeconds: number): [number, number] {
  const missing = spanSeconds - (to.seconds - from.seconds);
  for (let train = 0; train < to.intervalSeconds; train++) {
    const shift = train * from.intervalSeconds;
    if ((shift + missing) % to.intervalSeconds === 0) return [shift, shift + missing];
  }
  throw new Error(`The events are never ${spanSeconds} s apart.`);
}

export function waitEnds(timetable: Timetable, { from, to }: Wait): [Repeating, Repeating] {
  return [
    repeating(timetable, { call: from, event: "ARRIVAL" }),
    repeating(timetable, { call: to, event: "DEPARTURE" }),
  ];
}

/** The wait of a connection or a turnaround. */
export function waitSeconds(timetable: Timetable, wait: Wait): number {
  return shortestSpan(...waitEnds(timetable, wait), wait.minSeconds);
}
