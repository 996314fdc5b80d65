import { sum } from "../../common/arithmetic.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";
import type { CallTimes } from "../../scenario/timetable.js";
import type { TimedCall } from "../inference/timedNetwork.js";
import { arrivalAt, type DayTrain, departureAt, NO_TIME } from "./day.js";
import { distanceMeters } from "./distance.js";

/** The calls of a train. Those without times get them by distance, or evenly where coordinates are missing. */
export function timedCalls(train: DayTrain, points: PointDocument[]): TimedCall[] {
  const places = train.pattern.points.map((index) => points[index]);
  const calls = places.map((point, call): TimedCall => ({
    point: point.code,
    stops: train.pattern.stops[call],
    arrivalSeconds: train.startSeconds + arrivalAt(train, call),
    departureSeconds: train.startSeconds + departureAt(train, call),
    neededDwellSeconds: train.neededDwellSeconds?.[call],
    estimated: arrivalAt(train, call) === NO_TIME,
  }));
  let from = 0;
  calls.forEach((call, to) => {
    if (call.estimated || to === 0) return;
    const lengths = places.slice(from + 1, to + 1).map((point, step) => distanceMeters(places[from + step], point));
    interpolate(calls[from], call, lengths).forEach((times, step) => Object.assign(calls[from + step + 1], times));
    from = to;
  });
  return calls;
}

/** The times between two calls at which each stretch but the last ends, in proportion to their lengths. */
export function interpolate(from: CallTimes, to: CallTimes, lengths: number[]): CallTimes[] {
  const shares = lengths.every((length) => length > 0) ? lengths : lengths.map(() => 1);
  const secondsPerShare = (to.arrivalSeconds - from.departureSeconds) / sum(shares);
  let clock = from.departureSeconds;
  return shares.slice(0, -1).map((share) => {
    clock += share * secondsPerShare;
    return { arrivalSeconds: clock, departureSeconds: clock };
  });
}
