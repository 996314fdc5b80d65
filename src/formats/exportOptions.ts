import { z } from "zod";
import { fields } from "../common/shapeFaults.js";
import { text } from "../scenario/documentValues.js";
import { date, hour } from "./importOptions.js";

function isTimeZone(timeZone: string): boolean {
  try {
    return /^[A-Z]/.test(timeZone) && Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

export const agencySchema = z.object({
  agencyName: text(500).trim().min(1),
  agencyUrl: z.url({ protocol: /^https?$/, error: "Give a web address that starts with https://." }),
  agencyTimezone: z.string().refine(isTimeZone, "Give the name of a time zone, such as Europe/Zurich."),
});

/** For GTFS and railML. docs/formats.md gives the meaning of each. */
export const exportOptionsSchema = fields({
  fromDate: date,
  toDate: date,
  fromHour: hour,
  toHour: hour,
  ...agencySchema.shape,
}).partial();

export type ExportOptions = z.infer<typeof exportOptionsSchema>;
