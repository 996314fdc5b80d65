import { mod, sum } from "../../common/arithmetic.js";
import { groupBy, range } from "../../common/collections.js";
import { InputError } from "../../common/inputError.js";
import { type Call, type CallEvent, callsWith } from "../../scenario/scenario.js";
import { timeOf, timesOf, type Timetable } from "../../scenario/timetable.js";
import type { PassengerGraph, Step } from "./router.js";

/** An event of one of the period's trains. */
export interface TrainEvent extends CallEvent {
  /** Not wrapped at the period's end. */
  seconds: number;
}

/** Its places are the scenario's points, and its durations are seconds. */
export interface TimetableGraph extends PassengerGraph {
  events: TrainEvent[];
}

/** About thirty times what a national network has. */
const MOST_STEPS = 5_000_000;

/** The trains of one period, with a transfer from each arrival to the next train of each departing call. */
export function timetableGraph(timetable: Timetable): TimetableGraph {
  const { points, itineraries, connections } = timetable.scenario;
  const stopsWith = (event: CallEvent["event"]): Call[] =>
    itineraries.flatMap(({ calls }) => callsWith(calls, event)).filter(({ stops }) => stops);
  const [arriving, departing] = [stopsWith("ARRIVAL"), stopsWith("DEPARTURE")];
  const departingAt = groupBy(departing, ({ point }) => point);
  const transferCounts = arriving.map(
    ({ point, itinerary }) => itinerary.line.trainsPerPeriod * (departingAt.get(point)?.length ?? 0),
  );
  refuseTooMany(
    sum(transferCounts) + sum(itineraries.map(({ line, calls }) => 2 * line.trainsPerPeriod * calls.length)),
  );

  const { events, steps, firstEvent } = trainRuns(timetable);
  const eventOf = (call: Call, train: number, offset: 0 | -1): number =>
    firstEvent[call.itinerary.index] + train * (2 * call.itinerary.calls.length - 2) + 2 * call.index + offset;
  const trainsOf = (call: Call): number[] => range(call.itinerary.line.trainsPerPeriod);
  const departuresAt = points.map((point) =>
    (departingAt.get(point) ?? []).flatMap((call) => trainsOf(call).map((train) => eventOf(call, train, 0))),
  );

  const arrivalsAt: number[][] = points.map(() => []);
  const connectionsFrom = groupBy(connections, ({ from }) => from);
  for (const call of arriving) {
    const arrivals = trainsOf(call).map((train) => eventOf(call, train, -1));
    for (const arrival of arrivals) arrivalsAt[call.point.index].push(arrival);
    for (const onward of departingAt.get(call.point) ?? []) {
      // A connection knows its own transfer time, such as a short one across a platform.
      const minSeconds =
        connectionsFrom.get(call)?.find(({ to }) => to === onward)?.minSeconds ?? call.point.minTransferSeconds;
      const { intervalSeconds, trainsPerPeriod } = onward.itinerary.line;
      const { departureSeconds } = timesOf(timetable, onward);
      for (const from of arrivals) {
        const intervals = Math.ceil((events[from].seconds + minSeconds - departureSeconds) / intervalSeconds);
        const duration = departureSeconds + intervals * intervalSeconds - events[from].seconds;
        steps.push({ from, to: eventOf(onward, mod(intervals, trainsPerPeriod), 0), duration, isTransfer: true });
      }
    }
  }
  return { eventCount: events.length, events, steps, departuresAt, arrivalsAt };
}

/** Numbers the events train by train, and joins those of each train. `firstEvent` is by itinerary. */
function trainRuns(timetable: Timetable): { events: TrainEvent[]; steps: Step[]; firstEvent: number[] } {
  const events: TrainEvent[] = [];
  const steps: Step[] = [];
  const firstEvent = timetable.scenario.itineraries.map(({ line, calls }) => {
    const first = events.length;
    const ofOneTrain = calls
      .flatMap((call): CallEvent[] => [
        { call, event: "ARRIVAL" },
        { call, event: "DEPARTURE" },
      ])
      .slice(1, -1);
    for (let train = 0; train < line.trainsPerPeriod; train++) {
      ofOneTrain.forEach((at, place) => {
        const seconds = timeOf(timetable, at) + train * line.intervalSeconds;
        const to = events.push({ call: at.call, event: at.event, seconds }) - 1;
        // Times that run backwards are a violation; here they cost nothing.
        if (place > 0)
          steps.push({ from: to - 1, to, duration: Math.max(0, seconds - events[to - 1].seconds), isTransfer: false });
      });
    }
    return first;
  });
  return { events, steps, firstEvent };
}

function refuseTooMany(steps: number): void {
  if (steps <= MOST_STEPS) return;
  const message = `Passengers would have ${steps} rides and transfers to choose from in one period, and at most ${MOST_STEPS} can be routed. Shorten the period, or remove lines.`;
  throw InputError.of("TOO_LARGE_TO_EVALUATE", message);
}
