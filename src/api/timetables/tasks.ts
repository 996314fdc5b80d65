/** Checks timetables before they are stored, in a thread of the pool. */
import { faultsUnder } from "../../common/faultsUnder.js";
import { findViolations } from "../../evaluation/findViolations.js";
import { headlineMetrics } from "../../evaluation/headlineMetrics.js";
import type { Violation } from "../../evaluation/violation.js";
import { type Moves, moveTimes } from "../../scenario/editing/moveTimes.js";
import { resolveDocuments, type TimetableDocuments } from "../../scenario/resolveDocuments.js";
import type { ScenarioDocument } from "../../scenario/scenarioDocument.js";
import { type Timetable, toTimetableDocument } from "../../scenario/timetable.js";
import { parseTimetable } from "../../scenario/timetableDocument.js";
import type { CheckedTimes } from "../../store/timetables.js";

export function checkImport(scenario: ScenarioDocument, input: unknown): CheckedTimes {
  const timetable = faultsUnder(["input", "document"], () =>
    resolveDocuments({ scenario, timetable: parseTimetable(input) }),
  );
  return checkedTimes(timetable, findViolations(timetable));
}

/** `violations` are those that the moves cause or make worse. */
export function checkMoves(documents: TimetableDocuments, moves: Moves): CheckedTimes & { violations: Violation[] } {
  const original = resolveDocuments(documents);
  const moved = faultsUnder(["input"], () => moveTimes(original, moves));
  const violations = findViolations(moved);
  return { ...checkedTimes(moved, violations), violations: worsened(findViolations(original), violations) };
}

function checkedTimes(timetable: Timetable, violations: Violation[]): CheckedTimes {
  const metrics = headlineMetrics(timetable, violations);
  return { document: toTimetableDocument(timetable, metrics.objectiveMinutes), metrics };
}

function worsened(before: Violation[], after: Violation[]): Violation[] {
  const missedBy = new Map<string, number>();
  for (const each of before) missedBy.set(placeOf(each), Math.max(each.bySeconds, missedBy.get(placeOf(each)) ?? 0));
  return after.filter((each) => each.bySeconds > (missedBy.get(placeOf(each)) ?? 0));
}

/** The same for a violation that has only moved in time. */
function placeOf({ rule, ruleIndex, point, link, track, trains }: Violation): string {
  const itineraries = trains.map(({ line, direction }) => `${line}/${direction}`).sort();
  return JSON.stringify([rule, ruleIndex, point, link, track, itineraries]);
}
