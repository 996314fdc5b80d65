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
  | { kind: "TRIP" | "DWELL"; call: Call }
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
