import type { Call, Itinerary } from "../scenario/scenario.js";
import { timesOf, type Timetable } from "../scenario/timetable.js";

/** The trip by which the call is reached. It is 0 for the first call. */
export function tripSeconds({ times }: Timetable, { itinerary, index }: Call): number {
  const calls = times[itinerary.index];
  return index === 0 ? 0 : calls[index].arrivalSeconds - calls[index - 1].departureSeconds;
}

export function dwellSeconds(timetable: Timetable, call: Call): number {
  const { arrivalSeconds, departureSeconds } = timesOf(timetable, call);
  return departureSeconds - arrivalSeconds;
}

export function journeySeconds({ times }: Timetable, { index, calls }: Itinerary): number {
  return times[index][calls.length - 1].arrivalSeconds - times[index][0].departureSeconds;
}
