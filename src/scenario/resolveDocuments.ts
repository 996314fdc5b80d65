import { resolveScenario } from "./resolveScenario.js";
import type { ScenarioDocument } from "./scenarioDocument.js";
import { resolveTimetable, type Timetable } from "./timetable.js";
import type { TimetableDocument } from "./timetableDocument.js";

/** A timetable with the scenario that it was made for, as plain data. */
export interface TimetableDocuments {
  scenario: ScenarioDocument;
  timetable: TimetableDocument;
}

/** Both documents have been parsed. Throws an `InputError` if they do not belong together. */
export function resolveDocuments({ scenario, timetable }: TimetableDocuments): Timetable {
  return resolveTimetable(resolveScenario(scenario), timetable);
}
