import { mod } from "../common/arithmetic.js";
import { range } from "../common/collections.js";
import { type CallEvent, eventCount, eventsOfItinerary } from "../scenario/scenario.js";
import { timeOf, type Timetable } from "../scenario/timetable.js";
import { expectFewEnoughEvents } from "./limits.js";

/** An event of one of the period's trains. */
export interface TrainEvent extends CallEvent {
  /** How much later than the timetabled train this one runs. */
  shiftSeconds: number;
  /** Not wrapped at the period's end. */
  seconds: number;
}

/** The events of all trains of one period, numbered train by train in the order in which each train has them. */
export interface TrainEvents {
  events: TrainEvent[];
  /** The event of the train that runs `shiftSeconds` after the timetabled one, in whichever period. */
  eventOf: (at: CallEvent, shiftSeconds: number) => number;
  /** The event of every train of the itinerary. */
  eventsOf: (at: CallEvent) => number[];
  /** The first train that has the event at `earliestSeconds` or later, and when. */
  next: (at: CallEvent, earliestSeconds: number) => { event: number; seconds: number };
}

export function isFirstDeparture({ call }: CallEvent): boolean {
  return call.index === 0;
}

/** The arrivals whose delays count: those at stops, and the last. */
export function isStopArrival({ event, call }: CallEvent): boolean {
  return event === "ARRIVAL" && (call.stops || call.index === call.itinerary.calls.length - 1);
}

export function trainEvents(timetable: Timetable): TrainEvents {
  const { itineraries, periodSeconds } = timetable.scenario;
  expectFewEnoughEvents(timetable.scenario);
  const events: TrainEvent[] = [];
  const firstEvents = itineraries.map((itinerary) => {
    const first = events.length;
    const ofOneTrain = eventsOfItinerary(itinerary);
    for (let shiftSeconds = 0; shiftSeconds < periodSeconds; shiftSeconds += itinerary.line.intervalSeconds) {
      for (const at of ofOneTrain) {
        events.push({ call: at.call, event: at.event, shiftSeconds, seconds: timeOf(timetable, at) + shiftSeconds });
      }
    }
    return first;
  });

  const eventOf: TrainEvents["eventOf"] = ({ call, event }, shiftSeconds) => {
    const { index, line } = call.itinerary;
    const train = mod(shiftSeconds, periodSeconds) / line.intervalSeconds;
    return firstEvents[index] + train * eventCount(call.itinerary) + 2 * call.index - (event === "ARRIVAL" ? 1 : 0);
  };
  return {
    events,
    eventOf,
    eventsOf(at) {
      const { trainsPerPeriod, intervalSeconds } = at.call.itinerary.line;
      return range(trainsPerPeriod).map((train) => eventOf(at, train * intervalSeconds));
    },
    next(at, earliestSeconds) {
      const timetabled = timeOf(timetable, at);
      const seconds = earliestSeconds + mod(timetabled - earliestSeconds, at.call.itinerary.line.intervalSeconds);
      return { event: eventOf(at, seconds - timetabled), seconds };
    },
  };
}
