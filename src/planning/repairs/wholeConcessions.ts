/** Repairs that are all or nothing: a rule or a line goes, or the infrastructure grows. */
import { leastBy } from "../../common/leastBy.js";
import type { Itinerary, Line, Link, Scenario } from "../../scenario/scenario.js";
import type { JsonEdit } from "../planResult.js";
import { firmness, type Rule, sectionPath, tripOf } from "../rule.js";
import type { PinOptions } from "../solveOptions.js";
import { requirementName } from "../wording.js";
import { callPath, type Concession } from "./concession.js";

/** Each of them alone takes a rule out of the conflict. A line is dropped only where there is no wish to drop. */
export function wholeConcessions(scenario: Scenario, rules: Rule[], pins: PinOptions[] = []): Concession[] {
  const concessions = rules.flatMap((rule) => removeRule(scenario, rule));
  if (rules.every(({ kind }) => firmness(kind) > 0)) {
    const importance = ({ category, weight }: Line): number => (category === "FAST" ? 2 : 1) * weight;
    const lines = rules.flatMap(itinerariesOf).map(({ line }) => line);
    concessions.push(dropLine(scenario, leastBy(lines.toReversed(), importance), pins));
  }
  return [...new Map(concessions.map((concession) => [JSON.stringify(concession.edits), concession])).values()];
}

function itinerariesOf(rule: Rule): Itinerary[] {
  if ("first" in rule) return [rule.first.itinerary, rule.second.itinerary];
  if ("call" in rule) return [rule.call.itinerary];
  return "itinerary" in rule ? [rule.itinerary] : [];
}

function removeRule(scenario: Scenario, rule: Rule): Concession[] {
  switch (rule.kind) {
    case "TRIP":
    case "DWELL":
    case "JOURNEY":
    case "FOLLOWING":
    case "PIN":
      return [];
    case "OPPOSING": {
      const { link } = tripOf(rule.first);
      return link.tracks === 1 ? [addTrack(scenario, link)] : [];
    }
    case "NO_CROSSING": {
      const { index, name } = rule.first.point;
      const edits = [{ path: ["points", index, "allowsCrossing"], value: true }];
      return [{ kind: "ALLOW_CROSSING", rule: rule.kind, message: `let trains pass each other at ${name}`, edits }];
    }
    default:
      return [
        {
          kind: "DROP_RULE",
          rule: rule.kind,
          message: `drop ${requirementName(rule)}`,
          edits: [{ path: sectionPath(rule) }],
        },
      ];
  }
}

function addTrack({ itineraries }: Scenario, link: Link): Concession {
  const calls = itineraries
    .flatMap((itinerary) => itinerary.calls)
    .filter(({ trip }) => trip?.link === link && !trip.forward);
  return {
    kind: "ADD_TRACK",
    rule: "OPPOSING",
    message: `give ${link.code} a second track`,
    edits: [
      { path: ["links", link.index, "tracks"], value: 2 },
      ...calls.map((call) => ({ path: [...callPath(call), "track"] })),
    ],
  };
}

function dropLine({ document }: Scenario, { index, code }: Line, pins: PinOptions[]): Concession {
  const removals = <Item>(section: string, items: Item[] = [], linesOf: (item: Item) => string[]): JsonEdit[] =>
    items.flatMap((item, place) => (linesOf(item).includes(code) ? [{ path: [section, place] }] : [])).reverse();
  const hubEdits = (document.hubs ?? []).flatMap(({ lines }, place): JsonEdit[] => {
    if (!lines.includes(code)) return [];
    return [{ path: lines.length > 1 ? ["hubs", place, "lines", lines.indexOf(code)] : ["hubs", place] }];
  });
  return {
    kind: "DROP_LINE",
    message: `drop the line ${code} with the rules that name it`,
    edits: [
      { path: ["lines", index] },
      ...removals("connections", document.connections, ({ from, to }) => [from.line, to.line]),
      ...removals("turnarounds", document.turnarounds, ({ from, to }) => [from.line, to.line]),
      ...removals("separations", document.separations, ({ itineraries }) => itineraries.map(({ line }) => line)),
      ...removals("pointHeadways", document.pointHeadways, ({ first, second }) => [first.line, second.line]),
      ...removals("timeWindows", document.timeWindows, ({ at }) => [at.line]),
      ...removals("symmetries", document.symmetries, ({ line }) => [line]),
      ...hubEdits.reverse(),
    ],
    ...(pins.some(({ line }) => line === code) && { repin: (all) => all.filter(({ line }) => line !== code) }),
  };
}
