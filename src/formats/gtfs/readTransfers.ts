import type { Input } from "../input/input.js";
import type { Day } from "../periodic/day.js";
import { optionalTable } from "./feedFiles.js";
import { readFeedTable } from "./feedTable.js";
import type { Stations } from "./readStations.js";

/** Values of transfer_type. */
const TIMED = 1;
export const NEEDS_TIME = 2;

/** Gives each point the longest transfer time within it, and returns the timed transfers between named trips. */
export async function readTransfers(input: Input, { points, byStop }: Stations): Promise<Day["transfers"]> {
  const transfers: Day["transfers"] = [];
  let unused = 0;
  await readFeedTable(optionalTable(input, "transfers"), ["transfer_type"], (columns) => {
    const [fromStop, toStop, fromTrip, toTrip] = ["from_stop_id", "to_stop_id", "from_trip_id", "to_trip_id"].map(
      (name) => columns.text(name),
    );
    const [type, seconds] = [columns.wholeNumber("transfer_type", 0), columns.wholeNumber("min_transfer_time", NaN)];
    return (row) => {
      const point = byStop.get(fromStop(row));
      if (point === undefined || point !== byStop.get(toStop(row))) unused++;
      else if (type(row) === TIMED && fromTrip(row) && toTrip(row))
        transfers.push({ point, from: fromTrip(row), to: toTrip(row) });
      else if (type(row) <= NEEDS_TIME && seconds(row) >= 0) {
        points[point].minTransferSeconds = Math.max(points[point].minTransferSeconds ?? 0, seconds(row));
      } else unused++;
    };
  });
  if (unused > 0) {
    const message = `${unused} rows of transfers.txt were not used: they give neither a time within a station nor a timed transfer between two trips.`;
    input.warnings.push({ code: "TRANSFERS_LEFT_OUT", message });
  }
  return transfers;
}
