import { Command, Option } from "commander";
import { EXPORT_FORMATS } from "../../formats/exportFormats.js";
import type { ConvertFlags } from "../convert.js";
import { hours } from "../flagValues.js";
import { addImportFlags } from "../importFlags.js";

const FORMATS = Object.entries(EXPORT_FORMATS).map(([name, { description }]) => `  ${name.padEnd(16)}${description}`);

const HELP = `
Formats to write:
${FORMATS.join("\n")}

A format of several files is written as a zip, or into a folder if --out is one or ends with a slash.

Examples:
  taktwerk convert drawing.json --to scenario --derive-connections --out scenario.json
  taktwerk convert feed.zip --to scenario --period 7200 --out scenario.json --report report.json
  taktwerk convert scenario.json --timetable timetable.json --to netzgrafik --out drawing.json
  taktwerk convert scenario.json --timetable timetable.json --to gtfs --from-date 2027-01-04 --out feed.zip`;

export function convertCommand(): Command {
  const command = new Command("convert")
    .description("read a scenario from any format, and write it or its timetable in another")
    .argument("<file>", "a scenario, a Netzgrafik drawing, a GTFS zip or folder, railML, or spreadsheets")
    .addOption(new Option("--to <format>", "what to write").choices(Object.keys(EXPORT_FORMATS)).makeOptionMandatory())
    .requiredOption("--out <file>", "where to write it")
    .option("--timetable <file>", "the timetable to write (default: the times that the file itself gives)")
    .option("--report <file>", "also write every warning, and what became of each train, as JSON")
    .option("--json", "print the same as one object");
  return addImportFlags(command)
    .optionsGroup("Writing GTFS and railML:")
    .option("--from-date <YYYY-MM-DD>", "the first day of service (default: today)")
    .option("--to-date <YYYY-MM-DD>", "the last day of service (default: the first)")
    .option("--service-hours <from-to>", "trains start in these hours (default: 6-22)", hours)
    .option("--agency-name <name>", "GTFS: who runs the trains (default: that of an imported feed)")
    .option("--agency-url <url>", "GTFS: the agency's website")
    .option("--agency-timezone <zone>", "GTFS: the time zone, such as Europe/Zurich")
    .optionsGroup("Options:")
    .addHelpText("after", HELP)
    .action(async (path: string, flags: ConvertFlags) => {
      const { convert } = await import("../convert.js");
      await convert(path, flags);
    });
}
