import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { timPassReport } from "../../src/evaluation/passengers/timPassReport.js";
import { readTimPassLib, readTimPassTimes } from "../../src/formats/timpasslib/readTimPassLib.js";
import { timPassFolder } from "../support/timPassFolder.js";

async function evaluate(edit) {
  const folder = timPassFolder(edit);
  const instance = await readTimPassLib(folder);
  return timPassReport(instance, await readTimPassTimes(join(folder, "Timetable.csv"), instance));
}

describe("TimPassLib", () => {
  it("routes along drive, wait and change activities, with the change penalty", async () => {
    expect(await evaluate()).toMatchObject({
      valid: true,
      totalTravelTime: 10 * 12 + 2 * (5 + 15 + 5 + 4),
      totalTransfers: 2,
      unservedPairs: [{ origin: 4, destination: 1, passengers: 7 }],
      loads: [12, 10, 10, 2, 2].map((passengers, index) => ({ activity: index + 1, passengers })),
    });
  });

  it("lists the activities that last too long", async () => {
    const { valid, violations } = await evaluate((text) => text.replace("6; 19\n", "6; 18\n"));
    expect([valid, violations]).toEqual([false, [{ activity: 4, type: "drive", duration: 23, upperBound: 4 }]]);
  });

  it.each([
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["commas and Windows line ends", (text) => text.replaceAll("; ", ",").replaceAll("\n", "\r\n\r\n")],
    ["capitals", (text) => text.toUpperCase()],
    ["no headers", (text) => text.replace(/^#.*\n/, "")],
    ["a title", (text) => `Exported on Monday\n${text}`],
    ["activity_id", (text) => text.replace("activity_index", "activity_id")],
    [
      "swapped columns",
      (text, name) => (name === "OD.csv" ? text.replace(/(\w+); (\w+); (\w+)/g, "$3; $1; $2") : text),
    ],
  ])("reads files with %s alike", async (_, edit) => {
    expect(await evaluate(edit)).toEqual(await evaluate());
  });

  it.each([
    ["5; 6; 4; 4", "5; 9; 4; 4", /Activities.csv, row 5, column "to_event": Found "9"/],
    ["5; 6; 4; 4", "5; 6; 4; 3", /"upper_bound": Found "3". Give a number from 4/],
    ['"wait"', '"wiat"', /Give one of drive, wait/],
    ['2; "arrival"', '1; "arrival"', /earlier event has this id/],
    ["1; 3; 10", "1; 3; 1.000", /may be thousands/],
    ["1; 3; 10", "#N/A; 3; 10", /Found "#N\/A"/],
    ["1; 3; 10\n1; 4; 2\n4; 1; 7\n", "", /OD.csv has no rows/],
    ["period_length; 20\n", "", /does not set period_length/],
    ["6; 19\n", "", /no time for the events 6/],
    ["6; 19\n", "5; 19\n", /has a time already/],
  ])("names the cause when %j becomes %j", async (from, to, message) => {
    await expect(evaluate((text) => text.replace(from, to))).rejects.toThrow(message);
  });

  it("names a missing file", async () => {
    await expect(evaluate((text, name) => (name === "OD.csv" ? undefined : text))).rejects.toThrow(/has no OD.csv/);
  });
});
