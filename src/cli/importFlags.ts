/** The options of every command that reads a scenario from a file. */
import { type Command, InvalidArgumentError } from "commander";
import { groupBy } from "../common/collections.js";
import type { Imported } from "../formats/imported.js";
import type { ImportOptions } from "../formats/importOptions.js";
import type { Warning } from "../formats/warning.js";

const MOST_WARNINGS_OF_A_KIND = 4;

export interface ImportFlags {
  textEncoding?: string;
  deriveConnections?: boolean;
  addSeparations?: boolean;
  period?: number;
  date?: string;
  hours?: Pick<ImportOptions, "fromHour" | "toHour">;
  agency?: string[];
  route?: string[];
  routeType?: number[];
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

export function parseHours(text: string): ImportFlags["hours"] {
  const match = /^(\d+)(?::([0-5]\d))?-(\d+)(?::([0-5]\d))?$/.exec(text);
  if (!match) throw new InvalidArgumentError("Give a range such as 6-20 or 6:30-20:00.");
  const [from, fromMinutes, to, toMinutes] = match.slice(1).map((part) => Number(part ?? 0));
  return { fromHour: from + fromMinutes / 60, toHour: to + toMinutes / 60 };
}

const collect =
  <Item>(parse: (text: string) => Item) =>
  (text: string, earlier: Item[] = []): Item[] => [...earlier, parse(text)];

export function addImportFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file:")
    .option("--text-encoding <name>", "the code page of text that is not Unicode (default: windows-1252)")
    .option("--derive-connections", "Netzgrafik, GTFS, railML: add the transfers that the file's times offer")
    .option("--add-separations", "add separations for lines that share a stretch")
    .option("--period <seconds>", "the period of a file that states none", wholeNumber)
    .option("--date <YYYY-MM-DD>", "GTFS, railML: the day (default: the busiest weekday)")
    .option("--hours <from-to>", "GTFS, railML: only trains that start in these hours, such as 6-20", parseHours)
    .option("--agency <id-or-name>", "GTFS: only this agency; may be repeated", collect(String))
    .option("--route <id-or-name>", "GTFS, railML: only this route; may be repeated", collect(String))
    .option(
      "--route-type <number>",
      "GTFS: only this route type; may be repeated (default: all on rails)",
      collect(wholeNumber),
    )
    .optionsGroup("Options:");
}

/** Imports a file or a folder, and prints the warnings on standard error. */
export async function importFromFlags(path: string, flags: ImportFlags): Promise<Imported> {
  const { importScenario } = await import("../formats/importScenario.js");
  const { textEncoding, deriveConnections, addSeparations, date } = flags;
  const imported = await importScenario(
    { path },
    {
      textEncoding,
      deriveConnections,
      addSeparations,
      date,
      periodSeconds: flags.period,
      ...flags.hours,
      agencies: flags.agency,
      routes: flags.route,
      routeTypes: flags.routeType,
    },
  );
  printWarnings(imported.warnings);
  return imported;
}

export function printWarnings(warnings: Warning[]): void {
  for (const [code, alike] of groupBy(warnings, (warning) => warning.code)) {
    const shown = alike.length > MOST_WARNINGS_OF_A_KIND ? alike.slice(0, MOST_WARNINGS_OF_A_KIND - 1) : alike;
    for (const { message } of shown) console.error(`warning: ${message}`);
    if (shown !== alike)
      console.error(`warning: ... and ${alike.length - shown.length} more of ${code}; convert --report lists all.`);
  }
}
