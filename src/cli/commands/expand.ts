import { Command } from "commander";
import type { ExpandFlags } from "../expand.js";
import { addImportFlags } from "../importFlags.js";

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
      const { expand } = await import("../expand.js");
      process.exitCode = await expand(file, flags);
    });
}
