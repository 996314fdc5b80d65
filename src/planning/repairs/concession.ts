import type { Path } from "../../common/inputError.js";
import { LONGEST_DURATION_SECONDS } from "../../scenario/documentValues.js";
import type { Call } from "../../scenario/scenario.js";
import type { JsonEdit, Repair, RepairChange } from "../planResult.js";
import type { PinOptions } from "../solveOptions.js";
import { listed } from "../wording.js";

/** One thing that a planner gives up, with what that does to the document or the pins. */
export interface Concession extends RepairChange {
  edits: JsonEdit[];
  repin?: (pins: PinOptions[]) => PinOptions[];
}

export function callPath({ itinerary, index }: Call): Path {
  const { line } = itinerary;
  return ["lines", line.index, "itineraries", line.itineraries.indexOf(itinerary), "calls", index];
}

/** A bound that was derived with a large factor can be longer than a document may state. */
export function setDurations(path: Path, durations: Record<string, number>): JsonEdit[] {
  return Object.entries(durations).map(([field, seconds]) => ({
    path: [...path, field],
    value: Math.min(seconds, LONGEST_DURATION_SECONDS),
  }));
}

const MOST_CHANGES_IN_SENTENCE = 5;

/** The repair that makes the concessions after those of `earlier`. */
export function repairOf(concessions: Concession[], pins: PinOptions[] = [], earlier?: Repair): Repair {
  const changes = [
    ...(earlier?.changes ?? []),
    ...concessions.map(({ kind, rule, seconds, message }) => ({ kind, rule, seconds, message })),
  ];
  const told = changes.slice(0, MOST_CHANGES_IN_SENTENCE).map(({ message }) => message);
  if (changes.length > told.length) told.push(`make ${changes.length - told.length} more changes`);
  const sentence = listed(told);
  const repinning = concessions.flatMap(({ repin }) => repin ?? []);
  return {
    message: `${sentence[0].toUpperCase()}${sentence.slice(1)}.`,
    changes,
    verified: false,
    edits: [...(earlier?.edits ?? []), ...concessions.flatMap(({ edits }) => edits)],
    pins: repinning.length > 0 ? repinning.reduce((sofar, repin) => repin(sofar), pins) : earlier?.pins,
  };
}
