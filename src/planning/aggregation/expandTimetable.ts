import { findViolations } from "../../evaluation/findViolations.js";
import { objectiveMinutes } from "../../evaluation/objective.js";
import type { Violation } from "../../evaluation/violation.js";
import { parseScenario } from "../../scenario/parseScenario.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import type { ScenarioDocument } from "../../scenario/scenarioDocument.js";
import { type CallTimes, resolveTimetable, toTimetableDocument } from "../../scenario/timetable.js";
import { parseTimetable, type TimetableDocument } from "../../scenario/timetableDocument.js";
import { type Leg, legsOf, marksAt } from "./leg.js";

export interface Expansion {
  timetable: TimetableDocument;
  /** Against the detailed scenario. */
  violations: Violation[];
}

/** Gives times to the points of a detailed scenario that a timetable of its aggregation leaves out, and checks the result. */
export function expandTimetable(detailed: ScenarioDocument, aggregated: TimetableDocument): Expansion {
  const scenario = resolveScenario(parseScenario(detailed));
  const given = parseTimetable(aggregated);
  const kept = new Set(given.itineraries.flatMap(({ calls }) => calls.map(({ point }) => point)));
  const legs = scenario.itineraries.map((itinerary) => legsOf(itinerary, ({ code }) => kept.has(code)));
  const itineraries = scenario.itineraries.map((itinerary) => ({
    ...itinerary,
    calls: [itinerary.calls[0], ...legs[itinerary.index].map(({ calls }) => calls.at(-1)!)],
  }));
  const times = resolveTimetable({ ...scenario, itineraries }, given).times.map((known, index) => [
    known[0],
    ...legs[index].flatMap((leg, number) =>
      legTimes(leg, known[number], known[number + 1], scenario.resolutionSeconds),
    ),
  ]);
  const timetable = { scenario, times };
  const { relaxations } = given;
  return {
    timetable: { ...toTimetableDocument(timetable, objectiveMinutes(timetable)), ...(relaxations && { relaxations }) },
    violations: findViolations(timetable),
  };
}

function legTimes(leg: Leg, { departureSeconds: start }: CallTimes, end: CallTimes, tick: number): CallTimes[] {
  const marks = marksAt(leg, end.arrivalSeconds - start, tick);
  const between = leg.calls.slice(0, -1).map((_, call) => ({
    arrivalSeconds: start + marks[2 * call],
    departureSeconds: start + marks[2 * call + 1],
  }));
  return [...between, end];
}
