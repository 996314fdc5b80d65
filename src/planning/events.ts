/** How a scenario's arrivals and departures are numbered as events, and their times as ticks. */
import type { Times } from "../pesp/network.js";
import { type Call, type CallEvent, eventCount, eventsOfItinerary, type Scenario } from "../scenario/scenario.js";
import type { Timetable } from "../scenario/timetable.js";

/** The index of an event in this list is its number in the network. */
export function callEvents({ itineraries }: Scenario): CallEvent[] {
  return itineraries.flatMap(eventsOfItinerary);
}

export interface EventNumbers {
  count: number;
  arrival: (call: Call) => number;
  departure: (call: Call) => number;
  of: (callEvent: CallEvent) => number;
}

export function numberEvents({ itineraries }: Scenario): EventNumbers {
  let count = 0;
  const firstEvents = itineraries.map((itinerary) => {
    const first = count;
    count += eventCount(itinerary);
    return first;
  });
  const departure = (call: Call): number => firstEvents[call.itinerary.index] + 2 * call.index;
  const arrival = (call: Call): number => departure(call) - 1;
  return { count, arrival, departure, of: ({ call, event }) => (event === "ARRIVAL" ? arrival : departure)(call) };
}

export function toTimetable(scenario: Scenario, times: Times): Timetable {
  const { arrival, departure } = numberEvents(scenario);
  const seconds = (event: number): number => times[event] * scenario.resolutionSeconds;
  return {
    scenario,
    times: scenario.itineraries.map(({ calls }) =>
      calls.map((call) => ({
        arrivalSeconds: seconds(call.index > 0 ? arrival(call) : departure(call)),
        departureSeconds: seconds(call.index < calls.length - 1 ? departure(call) : arrival(call)),
      })),
    ),
  };
}
