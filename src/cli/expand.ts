import { toJson } from "../formats/output.js";
import { readTimetable } from "../formats/readTimetable.js";
import { expandTimetable } from "../planning/aggregation/expandTimetable.js";
import { EXIT } from "./exitCodes.js";
import { expectOutput } from "./expectOutput.js";
import { importFromFlags, type ImportFlags } from "./importFlags.js";
import { writeOutput } from "./writeOutput.js";

export interface ExpandFlags extends ImportFlags {
  timetable: string;
  out: string;
  json?: boolean;
}

const MOST_VIOLATIONS_SHOWN = 20;

/** Writes the timetable for all points, and gives the exit code. */
export async function expand(file: string, flags: ExpandFlags): Promise<number> {
  expectOutput(flags.out, [file, flags.timetable]);
  const { document } = await importFromFlags(file, flags);
  const { timetable, violations } = expandTimetable(
    document,
    await readTimetable({ path: flags.timetable }, flags.textEncoding),
  );
  await writeOutput(flags.out, toJson(timetable));

  const isValid = violations.length === 0;
  if (flags.json) console.log(JSON.stringify({ objectiveMinutes: timetable.objectiveMinutes, violations }));
  else {
    for (const { message } of violations.slice(0, MOST_VIOLATIONS_SHOWN)) console.log(message);
    const verdict = isValid ? "It is valid for the detailed scenario." : `Violations: ${violations.length}.`;
    console.log(`Wrote ${flags.out}. ${verdict}`);
  }
  return isValid ? EXIT.done : EXIT.rulesBroken;
}
