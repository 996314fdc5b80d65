import { type DayTrain, NO_TIME, type Pattern } from "./day.js";

/** Seconds from the start of the day, or `NO_TIME`. */
export interface GivenCall {
  point: number;
  stops: boolean;
  arrival: number;
  departure: number;
  neededDwellSeconds?: number;
}

type Run = Pick<DayTrain, "pattern" | "startSeconds" | "times" | "neededDwellSeconds">;

const DAY = 86_400;
const MOST_CALLS = 1000;

/** Makes the function that turns a train's calls into its run, or into the reason why they are of no use. */
export function runBuilder(): (given: GivenCall[]) => Run | string {
  const patterns = new Map<string, Pattern>();
  return (given) => {
    const calls = joinRepeats(given);
    if (calls.length < 2) return "It calls at fewer than two points.";
    if (calls.length > MOST_CALLS) return `It has more than ${MOST_CALLS} calls.`;
    const startSeconds = calls[0].departure;
    if (startSeconds === NO_TIME || calls[calls.length - 1].arrival === NO_TIME)
      return "Its first or last call has no time.";
    const times = countFromStart(calls, startSeconds);
    if (!times) return "Its times run backwards.";

    const key = calls.map(({ point, stops }) => (stops ? point : ~point)).join();
    let pattern = patterns.get(key);
    if (!pattern)
      patterns.set(
        key,
        (pattern = { points: calls.map((call) => call.point), stops: calls.map((call) => call.stops) }),
      );
    const needsDwells = calls.some((call) => call.neededDwellSeconds !== undefined);
    return {
      pattern,
      startSeconds,
      times,
      neededDwellSeconds: needsDwells ? calls.map((call) => call.neededDwellSeconds) : undefined,
    };
  };
}

/** Calls in a row at one point, such as at two of its platforms, are one. A call with one time has it twice. */
function joinRepeats(given: GivenCall[]): GivenCall[] {
  const calls: GivenCall[] = [];
  for (const call of given) {
    if (call.arrival === NO_TIME) call.arrival = call.departure;
    if (call.departure === NO_TIME) call.departure = call.arrival;
    const last = calls.at(-1);
    if (last?.point !== call.point) {
      calls.push(call);
      continue;
    }
    last.stops ||= call.stops;
    if (last.arrival === NO_TIME) last.arrival = call.arrival;
    if (call.departure !== NO_TIME) last.departure = call.departure;
  }
  return calls;
}

function countFromStart(calls: GivenCall[], startSeconds: number): Int32Array | undefined {
  const times = new Int32Array(2 * calls.length).fill(NO_TIME);
  let clock = 0;
  for (let event = 1; event < times.length - 1; event++) {
    const { arrival, departure } = calls[event >> 1];
    if (arrival === NO_TIME) continue;
    let time = (event % 2 === 0 ? arrival : departure) - startSeconds;
    // Some inputs start again at 00:00 instead of counting on past 24:00.
    while (time < clock - DAY / 2) time += DAY;
    if (time < clock) return undefined;
    times[event] = clock = time;
  }
  times[0] = 0;
  times[times.length - 1] = clock;
  return times;
}
