/** For each rule, the numbers of the scenario that a planner could change to loosen it. */
import { mod } from "../../common/arithmetic.js";
import { formatDuration } from "../../evaluation/wording.js";
import type { Call, Link, Scenario } from "../../scenario/scenario.js";
import type { Pin } from "../pins.js";
import type { RepairKind } from "../planResult.js";
import { type Rule, sectionPath, tripOf } from "../rule.js";
import { itineraryNameOf, requirementName, wayTo } from "../wording.js";
import { callPath, type Concession, setDurations } from "./concession.js";

export interface WayToGive {
  kind: RepairKind;
  /** Tells it from the other ways of its kind and rule. Rules that share it give way together. */
  key: string | number;
  sides: ("lower" | "upper")[];
  /** One period by default. */
  mostSeconds?: number;
  /** `amount` is `seconds` in words. */
  concede: (seconds: number, amount: string) => Pick<Concession, "message" | "edits" | "repin">;
}

/** A technical or safety minimum is never cut by more than this. */
const MOST_CUT = 0.5;

export function waysToGive(scenario: Scenario, rule: Rule): WayToGive[] {
  switch (rule.kind) {
    case "TRIP":
      return tripWays(scenario, rule.call);
    case "DWELL":
      return dwellWays(rule.call);
    case "JOURNEY":
      return [longerJourneys(scenario)];
    case "FOLLOWING":
      return [shorterFollowing(tripOf(rule.first).link)];
    case "OPPOSING":
      return [shorterOpposing(tripOf(rule.first).link)];
    case "NO_CROSSING":
      return [];
    case "CONNECTION":
    case "TURNAROUND":
      return waitWays(rule);
    case "POINT_HEADWAY": {
      const { index: key, seconds: old } = rule.headway;
      const concede: WayToGive["concede"] = (seconds, amount) => ({
        message: `shorten ${requirementName(rule)} by ${amount}`,
        edits: setDurations(sectionPath(rule), { seconds: old - seconds }),
      });
      return [{ kind: "SHORTER_HEADWAY", key, sides: ["lower", "upper"], mostSeconds: old * MOST_CUT, concede }];
    }
    case "SEPARATION":
      return [moreTolerance(rule, rule.separation, ["lower", "upper"])];
    case "SYMMETRY":
      return [moreTolerance(rule, rule.symmetry, ["lower", "upper"])];
    case "HUB":
      return [moreTolerance(rule, rule.hub, [rule.window.at.event === "ARRIVAL" ? "lower" : "upper"])];
    case "TIME_WINDOW":
      return windowWays(scenario, rule);
    case "PIN":
      return [looserPin(rule.window)];
  }
}

function tripWays({ rules }: Scenario, call: Call): WayToGive[] {
  const { drivingSeconds, minSeconds, maxSeconds } = tripOf(call);
  const key = callPath(call).join();
  return [
    {
      kind: "LONGER_TRIP",
      key,
      sides: ["upper"],
      concede: (seconds, amount) => ({
        message: `let ${itineraryNameOf(call)} take ${amount} longer ${wayTo(call)}`,
        edits: setDurations(callPath(call), { maxTripSeconds: maxSeconds + seconds }),
      }),
    },
    {
      kind: "SHORTER_TRIP",
      key,
      sides: ["lower"],
      mostSeconds: minSeconds - drivingSeconds,
      concede: (seconds, amount) => ({
        message: `give up ${amount} of the reserve of ${itineraryNameOf(call)} ${wayTo(call)}`,
        // The reserve is one percentage for all trips, so this trip's driving time stands in for it.
        edits: setDurations(callPath(call), {
          drivingSeconds: Math.floor(((minSeconds - seconds) * 100) / (100 + rules.tripReservePercent)),
          maxTripSeconds: maxSeconds,
        }),
      }),
    },
  ];
}

function dwellWays(call: Call): WayToGive[] {
  const { minDwellSeconds, maxDwellSeconds, point } = call;
  const key = callPath(call).join();
  return [
    {
      kind: "LONGER_DWELL",
      key,
      sides: ["upper"],
      concede: (seconds, amount) => ({
        message: `allow ${itineraryNameOf(call)} ${amount} more dwell at ${point.name}`,
        edits: setDurations(callPath(call), { maxDwellSeconds: maxDwellSeconds + seconds }),
      }),
    },
    {
      kind: "SHORTER_DWELL",
      key,
      sides: ["lower"],
      mostSeconds: minDwellSeconds * MOST_CUT,
      concede: (seconds, amount) => ({
        message: `allow ${itineraryNameOf(call)} ${amount} less dwell at ${point.name}`,
        edits: setDurations(callPath(call), { minDwellSeconds: minDwellSeconds - seconds, maxDwellSeconds }),
      }),
    },
  ];
}

function longerJourneys({ rules }: Scenario): WayToGive {
  return {
    kind: "LONGER_JOURNEY",
    key: "all",
    sides: ["upper"],
    concede: (seconds, amount) => ({
      message: `let journeys take ${amount} longer`,
      edits: setDurations(["rules"], { maxExtraJourneySeconds: rules.maxExtraJourneySeconds + seconds }),
    }),
  };
}

function shorterFollowing({ index, code, headwaySeconds }: Link): WayToGive {
  const headways = Object.entries(headwaySeconds);
  return {
    kind: "SHORTER_HEADWAY",
    key: index,
    sides: ["lower", "upper"],
    mostSeconds: Math.min(...Object.values(headwaySeconds)) * MOST_CUT,
    concede: (seconds, amount) => ({
      message: `shorten the headways on ${code} by ${amount}`,
      edits: headways.map(([pair, old]) => ({ path: ["links", index, "headwaySeconds", pair], value: old - seconds })),
    }),
  };
}

function shorterOpposing({ index, code, opposingHeadwaySeconds }: Link): WayToGive {
  return {
    kind: "SHORTER_HEADWAY",
    key: index,
    sides: ["lower", "upper"],
    mostSeconds: opposingHeadwaySeconds * MOST_CUT,
    concede: (seconds, amount) => ({
      message: `shorten the opposing headway on ${code} by ${amount}`,
      edits: setDurations(["links", index], { opposingHeadwaySeconds: opposingHeadwaySeconds - seconds }),
    }),
  };
}

function waitWays(rule: Extract<Rule, { wait: unknown }>): WayToGive[] {
  const { index: key, minSeconds, maxSeconds } = rule.wait;
  return [
    {
      kind: "LONGER_WAIT",
      key,
      sides: ["upper"],
      concede: (seconds, amount) => ({
        message: `let ${requirementName(rule)} take ${amount} longer`,
        edits: setDurations(sectionPath(rule), { maxSeconds: maxSeconds + seconds }),
      }),
    },
    {
      kind: "SHORTER_WAIT",
      key,
      sides: ["lower"],
      mostSeconds: minSeconds * MOST_CUT,
      concede: (seconds) => ({
        message: `accept ${formatDuration(minSeconds - seconds)} for ${requirementName(rule)}`,
        edits: setDurations(sectionPath(rule), { minSeconds: minSeconds - seconds }),
      }),
    },
  ];
}

function moreTolerance(
  rule: Extract<Rule, { kind: "SEPARATION" | "SYMMETRY" | "HUB" }>,
  { index, toleranceSeconds }: { index: number; toleranceSeconds: number },
  sides: WayToGive["sides"],
): WayToGive {
  return {
    kind: "MORE_TOLERANCE",
    key: index,
    sides,
    concede: (seconds, amount) => ({
      message: `allow ${amount} more tolerance in ${requirementName(rule)}`,
      edits: setDurations(sectionPath(rule), { toleranceSeconds: toleranceSeconds + seconds }),
    }),
  };
}

function windowWays({ periodSeconds }: Scenario, rule: Extract<Rule, { kind: "TIME_WINDOW" }>): WayToGive[] {
  const { index, earliestSeconds, latestSeconds } = rule.window;
  return (["lower", "upper"] as const).map((side) => ({
    kind: "MORE_TOLERANCE",
    key: `${index} ${side}`,
    sides: [side],
    concede(seconds, amount) {
      const [earliest, latest] =
        side === "lower" ? [earliestSeconds - seconds, latestSeconds] : [earliestSeconds, latestSeconds + seconds];
      const shift = mod(earliest, periodSeconds) - earliest;
      return {
        message: `let ${requirementName(rule)} ${side === "lower" ? `open ${amount} earlier` : `close ${amount} later`}`,
        edits: setDurations(sectionPath(rule), { earliestSeconds: earliest + shift, latestSeconds: latest + shift }),
      };
    },
  }));
}

function looserPin({ pin, index, toleranceSeconds: old, at }: Pin): WayToGive {
  const line = at.call.itinerary.line.code;
  return {
    kind: "MORE_TOLERANCE",
    key: `${index} ${line}`,
    sides: ["lower", "upper"],
    concede(seconds) {
      const toleranceSeconds = old + seconds;
      return {
        message: `let the pinned times of ${line}${pin?.point ? ` at ${at.call.point.name}` : ""} move by ${formatDuration(toleranceSeconds)}`,
        edits: [],
        // A pin that stands in for `pinAll` goes first, so that the planner's own pins keep their precedence.
        repin: (pins) =>
          pin
            ? pins.map((each) => (each === pin ? { ...pin, toleranceSeconds } : each))
            : [{ line, toleranceSeconds }, ...pins],
      };
    },
  };
}
