/** Phrases that conflicts and repairs share. */
import { type Call, eventName, itineraryName } from "../scenario/scenario.js";
import type { Requirement } from "./rule.js";

export function itineraryNameOf({ itinerary }: Call): string {
  return itineraryName(itinerary);
}

/** As in `from A to B`. */
export function wayTo({ itinerary, index, point }: Call): string {
  return `from ${itinerary.calls[index - 1].point.name} to ${point.name}`;
}

/** As in `A, B and C`. */
export function listed(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

export function requirementName(rule: Requirement): string {
  switch (rule.kind) {
    case "CONNECTION":
    case "TURNAROUND":
      return `the ${rule.kind.toLowerCase()} from ${itineraryNameOf(rule.wait.from)} to ${itineraryNameOf(rule.wait.to)} at ${rule.wait.point.name}`;
    case "SEPARATION":
      return `the separation of ${listed(rule.separation.itineraries.map(itineraryName))}`;
    case "POINT_HEADWAY":
      return `the headway between ${eventName(rule.headway.first)} and ${eventName(rule.headway.second)} at ${rule.headway.point.name}`;
    case "TIME_WINDOW":
      return `the time window for ${eventName(rule.window.at)} at ${rule.window.point.name}`;
    case "SYMMETRY":
      return `the symmetry of ${rule.symmetry.line.code}`;
    case "HUB":
      return `the hub at ${rule.hub.point.name}`;
  }
}
