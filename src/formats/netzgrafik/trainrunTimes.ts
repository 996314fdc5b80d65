/** A timetable's times as the editor has them: minutes of the hour, and consecutive ones that tell the hour. */
import { mod } from "../../common/arithmetic.js";
import { toMinutes } from "../../evaluation/objective.js";
import type { Itinerary } from "../../scenario/scenario.js";
import type { CallTimes, Timetable } from "../../scenario/timetable.js";

const HOUR = 3600;

export interface TrainrunTimes {
  /** The minutes by which the hour of its start lies after the start of the interval. */
  offset: number;
  /** Whether the editor, which mirrors the hours of the way back, will show that in its true hour. */
  isHourMirrored: boolean;
  sectionTimes(index: number): Record<string, unknown>;
}

/** `countsFromStart` says whether the editor counts the hours along `there` or along the way back. */
export function trainrunTimes(
  { times }: Timetable,
  [there, back]: Itinerary[],
  countsFromStart: boolean,
): TrainrunTimes {
  const { intervalSeconds } = there.line;
  const mirror = (calls: CallTimes[]): CallTimes[] =>
    calls.map((call) => ({ arrivalSeconds: -call.departureSeconds, departureSeconds: -call.arrivalSeconds })).reverse();
  const given = [times[there.index], back ? times[back.index] : mirror(times[there.index])];
  const [first, second] = countsFromStart ? given : given.toReversed();
  const offsetSeconds = Math.floor(mod(first[0].departureSeconds, intervalSeconds) / HOUR) * HOUR;
  const [out, home] = given.map((calls) => {
    const start = calls[0].departureSeconds;
    const shift = offsetSeconds + mod(start - offsetSeconds, intervalSeconds) - start;
    return calls.map((call) => ({
      arrivalSeconds: call.arrivalSeconds + shift,
      departureSeconds: call.departureSeconds + shift,
    }));
  });
  const hourOf = (seconds: number): number => Math.floor(mod(seconds, intervalSeconds) / HOUR);
  const isHourMirrored = hourOf(second[0].departureSeconds) === hourOf(-first[first.length - 1].arrivalSeconds);

  function sectionTimes(index: number): Record<string, unknown> {
    const [sourceDeparture, targetArrival] = [out[index].departureSeconds, out[index + 1].arrivalSeconds];
    const [targetDeparture, sourceArrival] = [
      home[home.length - 2 - index].departureSeconds,
      home[home.length - 1 - index].arrivalSeconds,
    ];
    return {
      sourceSymmetry: mod(sourceDeparture + sourceArrival, HOUR) === 0,
      targetSymmetry: mod(targetDeparture + targetArrival, HOUR) === 0,
      sourceDeparture: event(sourceDeparture),
      sourceArrival: event(sourceArrival),
      targetDeparture: event(targetDeparture),
      targetArrival: event(targetArrival),
      travelTime: span(targetArrival - sourceDeparture),
      backwardTravelTime: span(sourceArrival - targetDeparture),
    };
  }
  return { offset: offsetSeconds / 60, isHourMirrored, sectionTimes };
}

/** The editor takes a missing `warning` for one that is raised. */
const PLAIN = { warning: null, timeFormatter: null };
const event = (seconds: number): object => ({
  time: toMinutes(mod(seconds, HOUR)),
  consecutiveTime: toMinutes(seconds),
  lock: false,
  ...PLAIN,
});
const span = (seconds: number): object => ({ time: toMinutes(seconds), consecutiveTime: 1, lock: true, ...PLAIN });
