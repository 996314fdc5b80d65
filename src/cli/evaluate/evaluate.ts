import { InputError } from "../../common/inputError.js";
import { timPassReport } from "../../evaluation/passengers/timPassReport.js";
import type { Imported } from "../../formats/imported.js";
import { readTimetable } from "../../formats/readTimetable.js";
import { isTimPassLibFolder, readTimPassLib, readTimPassTimes } from "../../formats/timpasslib/readTimPassLib.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import { resolveTimetable, type Timetable } from "../../scenario/timetable.js";
import type { TimetableDocument } from "../../scenario/timetableDocument.js";
import { EXIT } from "../exitCodes.js";
import { importFromFlags } from "../importFlags.js";
import { type EvaluateFlags, flagName } from "./flags.js";
import { describeReport, describeTimPassReport } from "./describeReport.js";
import { buildReport } from "./report.js";

/** Prints the report, and gives the exit code. */
export async function evaluate(file: string, flags: EvaluateFlags): Promise<number> {
  const { report, describe } = await ((await isTimPassLibFolder(file))
    ? ofInstance(file, flags)
    : ofScenario(file, flags));
  console.log(flags.json ? JSON.stringify(report) : describe());
  return report.valid ? EXIT.done : EXIT.rulesBroken;
}

interface Outcome {
  report: { valid: boolean };
  describe: () => string;
}

async function ofInstance(folder: string, flags: EvaluateFlags): Promise<Outcome> {
  const unfit = Object.keys(flags).find((flag) => !["timetable", "json", "textEncoding"].includes(flag));
  if (unfit)
    throw InputError.of("INVALID_VALUE", "It does not apply to a TimPassLib folder. Leave it out.", [flagName(unfit)]);
  const instance = await readTimPassLib(folder, flags.textEncoding);
  if (flags.timetable === undefined) throw noTimetable(folder);
  const report = timPassReport(instance, await readTimPassTimes(flags.timetable, instance));
  return { report, describe: () => describeTimPassReport(instance.name, report) };
}

async function ofScenario(file: string, flags: EvaluateFlags): Promise<Outcome> {
  const imported = await importFromFlags(file, flags);
  const { timetable, document } = await open(file, imported, flags.timetable);
  const { compare, compareScenario } = flags;
  const earlier =
    (compare ?? compareScenario) === undefined
      ? undefined
      : await open(
          compareScenario ?? file,
          compareScenario ? await importFromFlags(compareScenario, flags) : imported,
          compare,
        );
  const report = buildReport(timetable, earlier?.timetable, flags);
  if (Math.abs(document.objectiveMinutes - report.objectiveMinutes) >= 0.01) {
    console.error(
      `warning: The timetable states an objective of ${document.objectiveMinutes} min, but its times give ${report.objectiveMinutes}.`,
    );
  }
  return { report, describe: () => describeReport(timetable.scenario.name, report) };
}

async function open(
  file: string,
  imported: Imported,
  path?: string,
): Promise<{ timetable: Timetable; document: TimetableDocument }> {
  try {
    const document = path === undefined ? imported.timetable : await readTimetable({ path });
    if (!document) throw noTimetable(file);
    return { timetable: resolveTimetable(resolveScenario(imported.document), document), document };
  } catch (error) {
    if (!(error instanceof InputError) || path === undefined) throw error;
    // With up to four files in play, a path into a document does not say which.
    throw new InputError(
      error.faults.map((fault) =>
        fault.path.length > 0 ? { ...fault, message: `${fault.message} (in ${path})` } : fault,
      ),
    );
  }
}

function noTimetable(file: string): InputError {
  return InputError.of(
    "MISSING_FILE",
    `No timetable is given for ${file}. Name one with --timetable or, for a comparison, --compare.`,
  );
}
