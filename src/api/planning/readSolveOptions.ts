import { InputError, type Path } from "../../common/inputError.js";
import { withoutNulls } from "../../common/withoutNulls.js";
import { parseSolveOptions } from "../../planning/parseSolveOptions.js";
import type { SolveOptions } from "../../planning/solveOptions.js";
import type { ScenarioDocument } from "../../scenario/scenarioDocument.js";
import { readTimetableDocument } from "../../store/timetables.js";
import type { Context } from "../context.js";
import type { SolveOptionsInput } from "../generated/graphql.js";
import { timetableNode } from "../timetables/loadTimetables.js";
import { fromEnumValue } from "./enumCase.js";

const CHOICES = new Set(["method", "cycleBasis", "startMethod", "objective", "partition", "fixation", "coordination"]);

/** The options of a request, with their start timetable, checked against the scenario. Faults lead from `path`. */
export async function readSolveOptions(
  context: Context,
  input: SolveOptionsInput | null | undefined,
  document: ScenarioDocument,
  path: Path = ["options"],
): Promise<SolveOptions> {
  const { startTimetableId, ...given } = input ?? {};
  const startPath = [...path, "startTimetableId"];
  const options = withOwnWords(withoutNulls(given) as object);
  if (startTimetableId != null) {
    const { id } = await timetableNode.require(context, startTimetableId, startPath);
    options.start = await readTimetableDocument(context.database.prisma, id);
  }
  try {
    return parseSolveOptions(options, document);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const placeOf = (within: Path): Path => (within[0] === "start" ? startPath : [...path, ...within]);
    throw new InputError(error.faults.map((fault) => ({ ...fault, path: placeOf(fault.path) })));
  }
}

/** Enum values become the options' own words. No list holds one. */
function withOwnWords(options: object): Record<string, unknown> {
  const inOwnWords = (key: string, value: unknown): unknown => {
    if (CHOICES.has(key)) return fromEnumValue(value as string);
    return typeof value === "object" && !Array.isArray(value) ? withOwnWords(value!) : value;
  };
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key, inOwnWords(key, value)]));
}
