import { parseTimetable, type TimetableDocument } from "../scenario/timetableDocument.js";
import { onlyFile, type Source } from "./input/input.js";
import { readJson } from "./input/json.js";
import { withInput } from "./input/withInput.js";

/** Reads and validates a timetable document. `resolveTimetable` then pairs it with its scenario. */
export function readTimetable(source: Source, textEncoding?: string): Promise<TimetableDocument> {
  return withInput(source, async (input) => parseTimetable(await readJson(onlyFile(input))), { textEncoding });
}
