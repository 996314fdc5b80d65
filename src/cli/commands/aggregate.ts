import { Command } from "commander";
import type { AggregateFlags } from "../aggregate.js";
import { addImportFlags } from "../importFlags.js";

const HELP = `
Only points with "allowsCrossing": false can be left out.

Example:
  taktwerk aggregate detailed.json --out planning.json
  taktwerk solve planning.json --out planned.json
  taktwerk expand detailed.json --timetable planned.json --out timetable.json`;

export function aggregateCommand(): Command {
  const command = new Command("aggregate")
    .description("reduce a detailed scenario to the points that planning needs")
    .argument("<file>", "a scenario in any format that convert reads")
    .requiredOption("--out <file>", "where to write the reduced scenario")
    .option("--keep <point...>", "keep these points in any case")
    .option("--json", "print the report as one JSON object");
  return addImportFlags(command)
    .addHelpText("after", HELP)
    .action(async (file: string, flags: AggregateFlags) => {
      const { aggregate } = await import("../aggregate.js");
      await aggregate(file, flags);
    });
}
