/** The exports as the package offers them. Each validates what it is given, and throws an `InputError` for faults. */
import { InputError } from "../common/inputError.js";
import { parseScenario } from "../scenario/parseScenario.js";
import type { ScenarioDocument } from "../scenario/scenarioDocument.js";
import { parseTimetable, type TimetableDocument } from "../scenario/timetableDocument.js";
import { type FormatOf, formatsOf } from "./exportFormats.js";
import type { ExportOptions } from "./exportOptions.js";
import { type DocumentFormat, exportScenario as exportValidScenario, isDocumentFormat } from "./exportScenario.js";
import { exportTimetable as exportValidTimetable } from "./exportTimetable.js";
import type { Exported } from "./output.js";

/** Writes a scenario in a format that `importScenario` reads back whole. */
export async function exportScenario(document: ScenarioDocument, format: DocumentFormat): Promise<Exported> {
  expectFormat(format, formatsOf("scenario").filter(isDocumentFormat));
  return exportValidScenario(parseScenario(document), format);
}

/** Writes a timetable in an outside format. One that breaks rules is written with a warning. */
export async function exportTimetable(
  { scenario, timetable }: { scenario: ScenarioDocument; timetable: TimetableDocument },
  format: FormatOf<"timetable">,
  options: ExportOptions = {},
): Promise<Exported> {
  expectFormat(format, formatsOf("timetable"));
  return exportValidTimetable(
    { scenario: parseScenario(scenario), timetable: parseTimetable(timetable) },
    format,
    options,
  );
}

function expectFormat(format: string, known: string[]): void {
  if (known.includes(format)) return;
  throw InputError.of("INVALID_VALUE", `Found ${JSON.stringify(format)}. Give one of ${known.join(", ")}.`, ["format"]);
}
