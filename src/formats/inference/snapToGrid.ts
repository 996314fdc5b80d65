import { gcd, mod } from "../../common/arithmetic.js";
import { DEFAULTS } from "../../scenario/defaults.js";
import type { Warning } from "../warning.js";
import type { TimedCall, TimedLine } from "./timedNetwork.js";

/** A finer grid would slow the solver for no gain in planning. */
const FINEST_RESOLUTION = 5;

/** Chooses the resolution, rounds all times to it, and moves each first departure into the first interval. */
export function snapToGrid(given: TimedLine[], warnings: Warning[]): { resolutionSeconds: number; lines: TimedLine[] } {
  const calls = given.flatMap((line) => line.itineraries.flatMap((itinerary) => itinerary.calls));
  const stated = calls
    .filter((call) => !call.estimated)
    .flatMap((call) => [call.arrivalSeconds, call.departureSeconds]);
  const intervalGrid = given.map((line) => line.intervalSeconds).reduce(gcd, 60);
  const grid = stated.map((seconds) => Math.abs(Math.round(seconds))).reduce(gcd, intervalGrid);
  const usual = gcd(intervalGrid, DEFAULTS.resolutionSeconds);
  const needsUsual = grid < FINEST_RESOLUTION || (grid % usual === 0 && calls.some((call) => call.estimated));
  const tick = needsUsual ? usual : grid;

  if (grid % tick !== 0) {
    warnings.push({ code: "TIMES_ROUNDED", message: `The times were rounded to the resolution of ${tick} s.` });
  } else if (tick !== DEFAULTS.resolutionSeconds) {
    const message = `All times are multiples of ${tick} s, which became the resolution. Lower it to plan more finely.`;
    warnings.push({ code: "RESOLUTION_INFERRED", message });
  }

  const snap = (seconds: number): number => Math.round(seconds / tick) * tick;
  function snapCalls(calls: TimedCall[], intervalSeconds: number): TimedCall[] {
    const start = snap(calls[0].departureSeconds);
    const shift = mod(start, intervalSeconds) - start;
    return calls.map((call, index) => ({
      ...call,
      arrivalSeconds: shift + snap(index === 0 ? call.departureSeconds : call.arrivalSeconds),
      departureSeconds: shift + snap(index === calls.length - 1 ? call.arrivalSeconds : call.departureSeconds),
    }));
  }
  const lines = given.map((line) => ({
    ...line,
    itineraries: line.itineraries.map((each) => ({ ...each, calls: snapCalls(each.calls, line.intervalSeconds) })),
  }));
  return { resolutionSeconds: tick, lines };
}
