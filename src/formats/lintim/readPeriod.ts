import { posix } from "node:path";
import { InputError } from "../../common/inputError.js";
import { parseNumber } from "../tables/parseNumber.js";
import type { Row } from "../tables/rows.js";
import { columnKey } from "../tables/table.js";

/** The rows of the file at a path relative to the activities' folder, if there is one. */
export type RowsAt = (path: string) => Promise<Row[] | undefined>;

const CONFIG_PATHS = ["Config.cnf", "Config.csv", "../basis/Config.cnf"];

/** The `period_length` of a data set. As in LinTim, a later setting overrides an earlier one, also if included. */
export async function readPeriod(rowsAt: RowsAt): Promise<number | undefined> {
  const visited = new Set<string>();
  async function periodIn(path: string): Promise<number | undefined> {
    if (visited.has(path)) return undefined;
    visited.add(path);
    let period: number | undefined;
    for (const { number, cells } of (await rowsAt(path)) ?? []) {
      if (cells[0].startsWith("#")) continue;
      const key = columnKey(cells[0]);
      const value = (cells[1] ?? "").split("#")[0].trim();
      if (key === "include" || key === "includeifexists") {
        period = (await periodIn(posix.join(posix.dirname(path), value))) ?? period;
      } else if (key === "periodlength") {
        period = parseNumber(value) ?? NaN;
        if (Number.isInteger(period) && period > 0) continue;
        const message = `${posix.basename(path)}, row ${number}: period_length is "${value}". Give a whole number of at least 1.`;
        throw InputError.of("INVALID_VALUE", message);
      }
    }
    return period;
  }
  for (const path of CONFIG_PATHS) {
    const period = await periodIn(path);
    if (period !== undefined) return period;
  }
  return undefined;
}
