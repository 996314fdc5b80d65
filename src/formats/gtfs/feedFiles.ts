import { InputError } from "../../common/inputError.js";
import { findFile, type Input, type InputFile } from "../input/input.js";

/** A feed that went through a spreadsheet may have come back as .csv. */
function find(input: Input, table: string): InputFile | undefined {
  return findFile(input, `${table}.txt`) ?? findFile(input, `${table}.csv`);
}

export function isFeed(input: Input): boolean {
  return input.kind !== "file" && ["stop_times", "trips"].some((table) => find(input, table));
}

/** Agencies leave the files that they do not use empty. */
export function optionalTable(input: Input, table: string): InputFile | undefined {
  const file = find(input, table);
  return file?.size === 0 ? undefined : file;
}

export function requiredTable(input: Input, table: string): InputFile {
  const file = find(input, table);
  if (!file)
    throw InputError.of("MISSING_FILE", `${input.name} has no ${table}.txt, which every GTFS feed needs. Add it.`);
  return file;
}
