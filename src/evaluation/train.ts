import { mod } from "../common/arithmetic.js";
import type { Direction } from "../scenario/documentValues.js";
import type { Itinerary } from "../scenario/scenario.js";
import type { Timetable } from "../scenario/timetable.js";

export interface ItineraryRef {
  line: string;
  direction: Direction;
}

/** One train of an itinerary, told from its copies by when it leaves its first point. */
export interface Train extends ItineraryRef {
  departureSeconds: number;
}

export function refOf({ line, direction }: Itinerary): ItineraryRef {
  return { line: line.code, direction };
}

/** The train that runs `shiftSeconds` after the timetabled one, with its departure within the period. */
export function trainOf({ scenario, times }: Timetable, itinerary: Itinerary, shiftSeconds = 0): Train {
  const departureSeconds = mod(times[itinerary.index][0].departureSeconds + shiftSeconds, scenario.periodSeconds);
  return { ...refOf(itinerary), departureSeconds };
}
