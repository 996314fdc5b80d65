/** Re-planning: what holds a new timetable close to the start timetable. */
import { mod } from "../common/arithmetic.js";
import { groupBy } from "../common/collections.js";
import type { Anchor } from "../pesp/network.js";
import { eventCount, type EventWindow, type Scenario } from "../scenario/scenario.js";
import type { PinOptions, SolveOptions } from "./solveOptions.js";
import { matchOldEvents, type OldEvent } from "./startTimes.js";

export interface Pin extends EventWindow {
  /** The item of the option `pins` from which it comes, and its place there. Missing if it comes from `pinAll`. */
  pin?: PinOptions;
  index?: number;
  toleranceSeconds: number;
}

export function pinCovers(pin: PinOptions, { call, event, visit }: OldEvent): boolean {
  const allows = <Value>(wanted: Value | undefined, value: Value): boolean => wanted === undefined || wanted === value;
  return (
    pin.line === call.itinerary.line.code &&
    allows(pin.direction, call.itinerary.direction) &&
    allows(pin.point, call.point.code) &&
    allows(pin.event, event) &&
    allows(pin.visit, visit)
  );
}

/** An event follows the last pin that covers it, or else `pinAll`. Old times off the grid are rounded to it. */
export function resolvePins(scenario: Scenario, { start, pins = [], pinAll }: SolveOptions): Pin[] {
  if (!start) return [];
  const pinsOfLine = groupBy(pins.entries(), ([, { line }]) => line);
  const free = new Set(pinAll?.except);
  return matchOldEvents(scenario, start).flatMap((old) => {
    const { call, event, seconds } = old;
    const line = call.itinerary.line.code;
    const [index, pin] = pinsOfLine.get(line)?.findLast(([, each]) => pinCovers(each, old)) ?? [];
    const hold = pin ?? (free.has(line) ? undefined : pinAll);
    if (!hold || seconds === undefined) return [];
    const { toleranceSeconds = 0 } = hold;
    const time = tickInPeriod(scenario, seconds) * scenario.resolutionSeconds;
    const window = { earliestSeconds: time - toleranceSeconds, latestSeconds: time + toleranceSeconds };
    return [{ at: { call, event }, ...window, pin, index, toleranceSeconds }];
  });
}

/** Moving a whole train by a minute costs `changeWeight` minutes of the objective, shared out over its events. */
export function changeAnchors(scenario: Scenario, { start, changeWeight }: SolveOptions): Anchor[] {
  if (!start || !changeWeight) return [];
  const tick = scenario.resolutionSeconds;
  return matchOldEvents(scenario, start).flatMap(({ call, seconds }, event) => {
    if (seconds === undefined) return [];
    const { line } = call.itinerary;
    const weight = (changeWeight * line.trainsPerPeriod * tick) / 60 / eventCount(call.itinerary);
    return [{ event, time: tickInPeriod(scenario, seconds), weight, period: line.intervalSeconds / tick }];
  });
}

/** A timetable may give times that are too large for a bound of the network. */
function tickInPeriod({ periodSeconds, resolutionSeconds }: Scenario, seconds: number): number {
  return mod(Math.round(seconds / resolutionSeconds), periodSeconds / resolutionSeconds);
}
