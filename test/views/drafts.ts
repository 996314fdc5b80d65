import { readFileSync } from "node:fs";
import { packagePath } from "../../src/common/packageInfo.js";

export const exampleDocument = () => JSON.parse(readFileSync(packagePath("examples/region.json"), "utf8"));

/** Every train at its shortest times, from arbitrary starts. It breaks rules, which views must show all the same. */
export function draftTimetable(scenario, startOf = ({ index }) => index * 714) {
  const times = scenario.itineraries.map((itinerary) => {
    let seconds = startOf(itinerary) % itinerary.line.intervalSeconds;
    return itinerary.calls.map((call) => ({
      arrivalSeconds: (seconds += call.trip?.minSeconds ?? 0),
      departureSeconds: (seconds += call.minDwellSeconds),
    }));
  });
  return { scenario, times };
}
