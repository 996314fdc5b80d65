import type { Direction } from "../scenario/documentValues.js";
import type { Itinerary } from "../scenario/scenario.js";
import type { Timetable } from "../scenario/timetable.js";
import { type LineLabel, lineLabel, type PointLabel, pointLabel } from "./labels.js";

/** One train in a view. */
export interface TrainLabel {
  line: LineLabel;
  direction: Direction;
  origin: PointLabel;
  destination: PointLabel;
  /** When it leaves its origin, on the view's own time axis: negative if that was before the axis began. */
  originDepartureSeconds: number;
}

/** The train that runs `shiftSeconds` after the timetabled one. */
export function trainLabel({ times }: Timetable, itinerary: Itinerary, shiftSeconds: number): TrainLabel {
  const { line, direction, calls, index } = itinerary;
  return {
    line: lineLabel(line),
    direction,
    origin: pointLabel(calls[0].point),
    destination: pointLabel(calls[calls.length - 1].point),
    originDepartureSeconds: times[index][0].departureSeconds + shiftSeconds,
  };
}
