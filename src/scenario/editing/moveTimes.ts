/** Moving lines and events of a timetable by hand. */
import { mod } from "../../common/arithmetic.js";
import { InputError, type Path } from "../../common/inputError.js";
import { type Direction, type EventKind, LONGEST_DURATION_SECONDS } from "../documentValues.js";
import { callsWith, type Scenario } from "../scenario.js";
import type { EventRef } from "../scenarioDocument.js";
import type { CallTimes, Timetable } from "../timetable.js";
import { expectEvent, routeOf } from "../validation/references.js";
import { Review } from "../validation/review.js";

export interface Moves {
  lineMoves: { line: string; direction?: Direction; bySeconds: number }[];
  eventMoves: { point: string; at: EventRef; bySeconds: number; withLaterEvents: boolean }[];
}

/** The timetable after the moves. A moved itinerary is given by its train that leaves in the first interval. */
export function moveTimes({ scenario, times }: Timetable, moves: Moves): Timetable {
  checkMoves(scenario, moves);
  const movedTimes = scenario.itineraries.map(({ index, line, direction, calls }) => {
    const lineMoves = moves.lineMoves.filter(
      (it) => it.line === line.code && (it.direction ?? direction) === direction,
    );
    const eventMoves = moves.eventMoves.filter(({ at }) => at.line === line.code && at.direction === direction);
    if (lineMoves.length + eventMoves.length === 0) return times[index];

    const events = times[index].flatMap((call) => [call.arrivalSeconds, call.departureSeconds]);
    const shift = (from: number, to: number, seconds: number): void => {
      for (let place = from; place < to; place++) events[place] += seconds;
    };
    for (const { bySeconds } of lineMoves) shift(0, events.length, bySeconds);
    for (const { point, at, bySeconds, withLaterEvents } of eventMoves) {
      const call = callsWith(calls, at.event).filter((each) => each.point.code === point)[(at.visit ?? 1) - 1];
      const place = placeOf(call.index, at.event);
      shift(place, withLaterEvents ? events.length : place + 1, bySeconds);
    }
    const firstDeparture = events[placeOf(0, "DEPARTURE")];
    shift(0, events.length, mod(firstDeparture, line.intervalSeconds) - firstDeparture);
    return calls.map((call): CallTimes => ({
      arrivalSeconds: events[placeOf(call.index, call.index > 0 ? "ARRIVAL" : "DEPARTURE")],
      departureSeconds: events[placeOf(call.index, call.index < calls.length - 1 ? "DEPARTURE" : "ARRIVAL")],
    }));
  });
  return { scenario, times: movedTimes };
}

function placeOf(callIndex: number, event: EventKind): number {
  return 2 * callIndex + (event === "ARRIVAL" ? 0 : 1);
}

function checkMoves({ document, resolutionSeconds }: Scenario, { lineMoves, eventMoves }: Moves): void {
  const review = new Review(document);
  const checkSeconds = (seconds: number, path: Path): void => {
    if (seconds % resolutionSeconds === 0 && Math.abs(seconds) <= LONGEST_DURATION_SECONDS) return;
    const message = `Found ${seconds}. Give a multiple of the resolution of ${resolutionSeconds} s, and at most a week.`;
    review.report("INVALID_VALUE", [...path, "bySeconds"], message);
  };
  lineMoves.forEach((move, index) => {
    routeOf(review, move, ["lineMoves", index]);
    checkSeconds(move.bySeconds, ["lineMoves", index]);
  });
  eventMoves.forEach(({ point, at, bySeconds }, index) => {
    const path = ["eventMoves", index];
    review.find("point", point, [...path, "point"]);
    expectEvent(review, at, at.event, [point], [...path, "at"]);
    if ((at.visit ?? 1) < 1) review.report("INVALID_VALUE", [...path, "at", "visit"], "Visits count from 1. Raise it.");
    checkSeconds(bySeconds, path);
  });
  if (review.faults.length > 0) throw new InputError(review.faults);
}
