import { existsSync, statSync } from "node:fs";

/** A pipe can be read only once, so there is no asking first whether it holds something other than a scenario. */
export function canLookInto(path: string): boolean {
  if (!existsSync(path)) return false;
  const stats = statSync(path);
  return stats.isFile() || stats.isDirectory();
}
