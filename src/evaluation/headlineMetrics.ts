import { sum } from "../common/arithmetic.js";
import type { HeadlineMetrics } from "../scenario/headlineMetrics.js";
import type { Timetable } from "../scenario/timetable.js";
import { journeySeconds } from "./durations.js";
import { findViolations } from "./findViolations.js";
import { occupationPercent, successions } from "./headways.js";
import { splitObjective, toMinutes } from "./objective.js";
import { trackPassages } from "./passages.js";
import { waitSeconds } from "./periodic.js";
import { least, mean, most } from "./statistics.js";
import type { Violation } from "./violation.js";

/** A caller that has the violations already can pass them. */
export function headlineMetrics(
  timetable: Timetable,
  violations: Violation[] = findViolations(timetable),
): HeadlineMetrics {
  const { itineraries, connections, periodSeconds } = timetable.scenario;
  const extraSeconds = itineraries.map(
    (itinerary) =>
      itinerary.line.trainsPerPeriod * (journeySeconds(timetable, itinerary) - itinerary.minJourneySeconds),
  );
  const tracks = trackPassages(timetable)
    .filter(({ link }) => !link.ignoreHeadways)
    .map(({ link, passages }) => successions(passages, link, periodSeconds));
  return {
    ...splitObjective(timetable),
    extraJourneyMinutes: toMinutes(sum(extraSeconds)),
    meanConnectionWaitSeconds: mean(connections.map((connection) => waitSeconds(timetable, connection))),
    minHeadwayBufferSeconds: least(tracks.flat().map(({ bufferSeconds }) => bufferSeconds)),
    maxOccupationPercent: most(tracks.map((track) => occupationPercent(track, periodSeconds))) ?? 0,
    violationCount: violations.length,
  };
}
