import { groupBy } from "../common/collections.js";
import { type CallEvent, callsWith, eventsOfItinerary, type Itinerary, type Scenario } from "../scenario/scenario.js";
import type { TimetableDocument } from "../scenario/timetableDocument.js";

export interface OldEvent extends CallEvent {
  /** Which arrival at, or departure from, its point it is. Counts from 1. */
  visit: number;
  /** Missing if the old timetable does not have the event. */
  seconds?: number;
}

/**
 * Every event of the scenario, in the network's order, with its time in a timetable that may be of an earlier revision.
 * Events are matched by line, direction, point and visit, so lines and calls may have come and gone since.
 */
export function matchOldEvents(scenario: Scenario, old: TimetableDocument): OldEvent[] {
  const byLine = groupBy(old.itineraries, ({ line }) => line);
  return scenario.itineraries.flatMap((itinerary) => {
    const match = byLine.get(itinerary.line.code)?.find(({ direction }) => direction === itinerary.direction);
    return matchItinerary(itinerary, match?.calls ?? []);
  });
}

function matchItinerary(itinerary: Itinerary, oldCalls: TimetableDocument["itineraries"][number]["calls"]): OldEvent[] {
  const visitsOf = {
    ARRIVAL: groupBy(callsWith(oldCalls, "ARRIVAL"), ({ point }) => point),
    DEPARTURE: groupBy(callsWith(oldCalls, "DEPARTURE"), ({ point }) => point),
  };
  const visits = new Map<string, number>();
  return eventsOfItinerary(itinerary).map(({ call, event }) => {
    const key = `${event} ${call.point.index}`;
    const visit = (visits.get(key) ?? 0) + 1;
    visits.set(key, visit);
    const old = visitsOf[event].get(call.point.code)?.at(visit - 1);
    return {
      call,
      event,
      visit,
      seconds: old?.[event === "ARRIVAL" ? "arrivalSeconds" : "departureSeconds"] ?? undefined,
    };
  });
}

/** The solver's `start`: NaN where the timetable has no time. An origin stays at 0. */
export function startTimes(scenario: Scenario, start: TimetableDocument, eventCount: number): Float64Array {
  const times = new Float64Array(eventCount);
  times.set(
    matchOldEvents(scenario, start).map(({ seconds = NaN }) => Math.round(seconds / scenario.resolutionSeconds)),
  );
  return times;
}
