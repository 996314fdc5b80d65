import { Command } from "commander";
import { EXIT } from "../exitCodes.js";
import { addImportFlags, importFromFlags, type ImportFlags } from "../importFlags.js";
import { expectOutput, writeOutput } from "../writeOutput.js";

interface ExpandFlags extends ImportFlags {
  timetable: string;
  out: string;
  json?: boolean;
}

const MOST_VIOLATIONS_SHOWN = 20;
const HELP = `
Exit codes: 0 the timetable is valid for the detailed scenario, 2 bad input, 3 it was written but has violations.

Example:
  taktwerk expand detailed.json --timetable planned.json --out timetable.json`;

export function expandCommand(): Command {
  const command = new Command("expand")
    .description("add the points that aggregate left out to a timetable, and check it")
    .argument("<file>", "the detailed scenario")
    .requiredOption("--timetable <file>", "a timetable of the reduced scenario")
    .requiredOption("--out <file>", "where to write the timetable for all points")
    .option("--json", "print the objective and the violations as one JSON object");
  return addImportFlags(command)
    .addHelpText("after", HELP)
    .action(async (file: string, flags: ExpandFlags) => {
      expectOutput(flags.out, file);
      const { expandTimetable } = await import("../../planning/aggregation/expandTimetable.js");
      const { readTimetable } = await import("../../formats/readTimetable.js");
      const { document } = await importFromFlags(file, flags);
      const { timetable, violations } = expandTimetable(document, await readTimetable({ path: flags.timetable }));
      await writeOutput(flags.out, `${JSON.stringify(timetable, null, 2)}\n`);
      process.exitCode = violations.length > 0 ? EXIT.rulesBroken : EXIT.done;

      if (flags.json) return console.log(JSON.stringify({ objectiveMinutes: timetable.objectiveMinutes, violations }));
      for (const { message } of violations.slice(0, MOST_VIOLATIONS_SHOWN)) console.log(message);
      const verdict =
        violations.length > 0 ? `Violations: ${violations.length}.` : "It is valid for the detailed scenario.";
      console.log(`Wrote ${flags.out}. ${verdict}`);
    });
}
