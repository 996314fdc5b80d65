/** The trains of one day, as GTFS and railML give them. There may be a million, so they share what they can. */
import type { Direction } from "../../scenario/documentValues.js";
import type { Category } from "../../scenario/scenario.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";

export interface Route {
  /** What its lines are called. Empty if the input does not say. */
  code: string;
  name?: string;
  trainType?: string;
  category?: Category;
}

/** Where a train calls. Equal patterns are one object. */
export interface Pattern {
  /** Indexes into `Day.points`. */
  points: number[];
  stops: boolean[];
}

export const NO_TIME = -1;

export interface DayTrain {
  id: string;
  route: Route;
  direction?: Direction;
  pattern: Pattern;
  startSeconds: number;
  /** The arrival and the departure of each call, counted from the start, or `NO_TIME`. */
  times: Int32Array;
  /** By call. */
  neededDwellSeconds?: (number | undefined)[];
}

/** Trains that take no part, for a reason that is known while reading. */
export interface LeftOut {
  id: string;
  route: Route;
  reason: string;
}

export interface Day {
  date?: string;
  points: PointDocument[];
  trains: DayTrain[];
  leftOut: LeftOut[];
  /** Transfers that the input guarantees, between trains by id. */
  transfers: { point: number; from: string; to: string }[];
}

export const arrivalAt = (train: DayTrain, call: number): number => train.times[2 * call];
export const departureAt = (train: DayTrain, call: number): number => train.times[2 * call + 1];

/** The train types that are fast wherever they run. */
const FAST_TYPES = /^(ICE?|ECE?|IR|EN|NJ|RJX?|TGV|THA|AVE|FLX)$/i;

export function categoryOf(trainType: string | undefined): Category | undefined {
  return FAST_TYPES.test(trainType ?? "") ? "FAST" : undefined;
}
