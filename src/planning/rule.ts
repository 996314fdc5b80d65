import type { Path } from "../common/inputError.js";
import type {
  Call,
  CallEvent,
  Connection,
  EventWindow,
  Hub,
  Itinerary,
  PointHeadway,
  Separation,
  Symmetry,
  TimeWindow,
  Trip,
  Turnaround,
} from "../scenario/scenario.js";
import type { Pin } from "./pins.js";

/** The rule of the scenario, or the pin, from which a constraint of the network comes. A trip is named by the call that it reaches. */
export type Rule =
  | { kind: "TRIP"; call: Call }
  | { kind: "DWELL"; call: Call }
  | { kind: "JOURNEY"; itinerary: Itinerary }
  | { kind: "FOLLOWING" | "OPPOSING" | "NO_CROSSING"; first: Call; second: Call }
  | { kind: "CONNECTION"; wait: Connection }
  | { kind: "TURNAROUND"; wait: Turnaround }
  | { kind: "SEPARATION"; separation: Separation; first: Call; second: Call }
  | { kind: "POINT_HEADWAY"; headway: PointHeadway }
  | { kind: "TIME_WINDOW"; window: TimeWindow }
  | { kind: "SYMMETRY"; symmetry: Symmetry; at: CallEvent }
  | { kind: "HUB"; hub: Hub; window: EventWindow }
  | { kind: "PIN"; window: Pin };

export type RuleKind = Rule["kind"];

/** The trip of a call that a trip or track rule names. */
export function tripOf({ trip }: Call): Trip {
  if (!trip) throw new Error("No trip leads to the first call of an itinerary.");
  return trip;
}

/** The rules that every scenario has, in the order in which a planner would give them up. */
const BASIC_KINDS = ["OPPOSING", "FOLLOWING", "NO_CROSSING", "JOURNEY", "DWELL", "TRIP"] as const;

/** 0 for a wish, that is a requirement or a pin. Then come the tracks, and last the trains' own times. */
export function firmness(kind: RuleKind): number {
  return BASIC_KINDS.findIndex((basic) => basic === kind) + 1;
}

/** A rule that is an item of one of the scenario's optional sections. */
export type Requirement = Exclude<Rule, { kind: (typeof BASIC_KINDS)[number] | "PIN" }>;

export function sectionPath(rule: Requirement): Path {
  switch (rule.kind) {
    case "CONNECTION":
      return ["connections", rule.wait.index];
    case "TURNAROUND":
      return ["turnarounds", rule.wait.index];
    case "SEPARATION":
      return ["separations", rule.separation.index];
    case "POINT_HEADWAY":
      return ["pointHeadways", rule.headway.index];
    case "TIME_WINDOW":
      return ["timeWindows", rule.window.index];
    case "SYMMETRY":
      return ["symmetries", rule.symmetry.index];
    case "HUB":
      return ["hubs", rule.hub.index];
  }
}
