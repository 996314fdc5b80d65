import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { drawingOf, every, feedOf, zipOf } from "../support/outsideFiles.js";
import { scratchFolder } from "../support/taktwerk.js";
import { taktwerkHere } from "./taktwerkHere.js";

it("reads a feed with its options, and writes a report and a folder of files", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "feed.zip"), await zipOf(feedOf([{ route: "S1", calls: "A 5 B 10", starts: every(120) }])));
  const flags =
    "--period 7200 --hours 6-14:30 --to gtfs --from-date 2027-03-01 --service-hours 6-10 --out feed/ --report report.json --json";
  const { code, stdout } = await taktwerkHere(["convert", "feed.zip", ...flags.split(" ")], { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ format: "GTFS", report: { keptCount: 5, leftOutCount: 2 } });
  expect(JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"))).toEqual(JSON.parse(stdout));
  expect(readFileSync(join(cwd, "feed/stop_times.txt"), "utf8").match(/\d\d:05:00(?=,A)/g)).toEqual([
    "06:05:00",
    "08:05:00",
  ]);
});

it("exits with 2 for a cut-off file, and leaves the older output as it was", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "drawing.json"), JSON.stringify(drawingOf([{ name: "1", route: "A 0 10 B" }])).slice(0, 200));
  writeFileSync(join(cwd, "out.json"), "older");
  const { code, stderr } = await taktwerkHere(["convert", "drawing.json", "--to", "scenario", "--out", "out.json"], {
    cwd,
  });
  expect([code, stderr]).toEqual([2, expect.stringContaining("drawing.json is cut off")]);
  expect(readdirSync(cwd)).toEqual(["drawing.json", "out.json"]);
  expect(readFileSync(join(cwd, "out.json"), "utf8")).toBe("older");
});
