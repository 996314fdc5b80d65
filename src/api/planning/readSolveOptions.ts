import { InputError, type Path } from "../../common/inputError.js";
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
  const options = withoutNulls(given) as Record<string, unknown>;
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

/** Null means the default, as a field that is left out does. Enum values become the options' own words. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, item]) => item != null)
      .map(([key, item]) => [key, CHOICES.has(key) ? fromEnumValue(item as string) : withoutNulls(item)]),
  );
}
