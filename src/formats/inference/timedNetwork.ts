/** What outside formats have in common: lines with times, but no links, tracks or bounds. */
import type { Direction } from "../../scenario/documentValues.js";
import type {
  ConnectionDocument,
  LineDocument,
  PointDocument,
  ScenarioDocument,
} from "../../scenario/scenarioDocument.js";
import type { CallTimes } from "../../scenario/timetable.js";

export interface TimedCall extends CallTimes {
  point: string;
  stops: boolean;
  /** The dwell that the input asks for here, if it says. */
  neededDwellSeconds?: number;
  /** The input gives no times here: they are interpolated. */
  estimated?: boolean;
}

export interface TimedItinerary {
  direction: Direction;
  calls: TimedCall[];
}

export interface TimedLine extends Omit<LineDocument, "itineraries"> {
  intervalSeconds: number;
  /** The headway that the input asks for, if it says. */
  headwaySeconds?: number;
  itineraries: TimedItinerary[];
}

export interface TimedNetwork extends Pick<ScenarioDocument, "name" | "extensions"> {
  periodSeconds: number;
  points: PointDocument[];
  lines: TimedLine[];
  /** Those that the input marks. */
  connections: ConnectionDocument[];
}
