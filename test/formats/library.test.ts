import { expect, it } from "vitest";
import { importScenario } from "../../src/formats/importScenario.js";
import { exportScenario, exportTimetable } from "../../src/formats/library.js";
import { toTimetableDocument } from "../../src/scenario/timetable.js";
import { scenarioOf, timetableOf } from "../support/scenarioOf.js";

const resolved = scenarioOf({ lines: { S: { route: "A 10 B", oneWay: true } } });
const scenario = resolved.document;
const timetable = toTimetableDocument(timetableOf(resolved, { "S>": "0 10" }), 10);

it("exports valid documents", async () => {
  expect(JSON.parse((await exportScenario(scenario, "scenario")).content)).toEqual(scenario);
  expect(JSON.parse((await exportTimetable({ scenario, timetable }, "timetable")).content)).toEqual(timetable);
});

it.each([
  ["a format that holds no scenario", () => exportScenario(scenario, "pesplib")],
  ["an unknown format", () => exportTimetable({ scenario, timetable }, "GTFS")],
  ["a faulty scenario", () => exportScenario({ ...scenario, lines: 1 }, "scenario-csv")],
  ["a missing timetable", () => exportTimetable({ scenario }, "gtfs")],
  ["a bare path", () => importScenario("scenario.json")],
])("%s is an input error", async (_, call) => {
  await expect(call()).rejects.toMatchObject({ name: "InputError" });
});
