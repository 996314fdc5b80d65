import { InputError } from "../../common/inputError.js";
import { findFile, type Input, type InputFile } from "../input/input.js";

/** The tables that the reader takes. */
export const FEED_TABLES = [
  "agency",
  "stops",
  "routes",
  "trips",
  "stop_times",
  "calendar",
  "calendar_dates",
  "frequencies",
  "transfers",
] as const;
type FeedTable = (typeof FEED_TABLES)[number];

/** A feed that went through a spreadsheet may have come back as .csv. */
function find(input: Input, table: FeedTable): InputFile | undefined {
  return findFile(input, `${table}.txt`) ?? findFile(input, `${table}.csv`);
}

export function isFeed(input: Input): boolean {
  return input.kind !== "file" && (find(input, "stop_times") ?? find(input, "trips")) !== undefined;
}

/** Agencies leave the files that they do not use empty. */
export function optionalTable(input: Input, table: FeedTable): InputFile | undefined {
  const file = find(input, table);
  return file?.size === 0 ? undefined : file;
}

export function requiredTable(input: Input, table: FeedTable): InputFile {
  const file = find(input, table);
  if (!file)
    throw InputError.of("MISSING_FILE", `${input.name} has no ${table}.txt, which every GTFS feed needs. Add it.`);
  return file;
}
