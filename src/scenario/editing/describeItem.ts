import type { EventRef } from "../scenarioDocument.js";
import { refKey } from "../validation/references.js";
import type { Item } from "./items.js";

/** An item in a planner's words. Two scenarios have the same item where these words are the same. */
export function describeItem({ section, value }: Item): string {
  switch (section) {
    case "settings":
      return "settings";
    case "points":
      return `point ${value.code}`;
    case "links":
      return `link ${value.code}`;
    case "lines":
      return `line ${value.code}`;
    case "connections":
      return `connection at ${value.point} from ${refKey(value.from)} to ${refKey(value.to)}`;
    case "separations":
      return `separation of ${value.itineraries.map(refKey).join(", ")}`;
    case "pointHeadways":
      return `point headway at ${value.point} between ${describeEvent(value.first)} and ${describeEvent(value.second)}`;
    case "turnarounds":
      return `turnaround from ${refKey(value.from)} to ${refKey(value.to)}`;
    case "timeWindows":
      return `time window at ${value.point} for ${describeEvent(value.at)}`;
    case "symmetries":
      return `symmetry of ${value.line}`;
    case "hubs":
      return `hub at ${value.point}`;
    case "demand":
      return `demand from ${value.from} to ${value.to}`;
  }
}

function describeEvent(ref: EventRef): string {
  return `the ${ref.event.toLowerCase()} of ${refKey(ref)}`;
}
