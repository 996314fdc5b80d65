import { FEED_TABLES } from "./gtfs/feedFiles.js";
import { ACTIVITIES_FILE, EVENTS_FILE } from "./lintim/readLintim.js";
import { isSheetFile } from "./spreadsheets/findSheets.js";
import { TIMPASS_FILES } from "./timpasslib/readTimPassLib.js";

const PART_NAMES = [
  ...FEED_TABLES.flatMap((table) => [`${table}.txt`, `${table}.csv`]),
  ...TIMPASS_FILES,
  ACTIVITIES_FILE,
  EVENTS_FILE,
  "Config.cnf",
  "Config.csv",
].map((name) => name.toLowerCase());

/** Whether some reader takes a file of this name from a folder. */
export function isPartName(name: string): boolean {
  return PART_NAMES.includes(name.toLowerCase()) || isSheetFile(name);
}
