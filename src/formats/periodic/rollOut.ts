/** The periodic timetable as the trains of a day (thesis section 3.4.6). The first period starts at midnight. */
import { mod, sum } from "../../common/arithmetic.js";
import { range } from "../../common/collections.js";
import { InputError } from "../../common/inputError.js";
import type { Itinerary } from "../../scenario/scenario.js";
import type { CallTimes, Timetable } from "../../scenario/timetable.js";
import type { ExportOptions } from "../exportOptions.js";
import { listOf, type Warning } from "../warning.js";
import { parseDay } from "./calendar.js";

export interface RolledOut {
  /** As YYYY-MM-DD. */
  fromDate: string;
  toDate: string;
  dayCount: number;
  /** Only those with a train in the chosen hours. */
  itineraries: { itinerary: Itinerary; trains: CallTimes[][] }[];
}

const MOST_CALLS = 500_000;
const MOST_DAYS = 3660;

export function rollOut({ scenario, times }: Timetable, options: ExportOptions, warnings: Warning[]): RolledOut {
  const { fromHour = 6, toHour = 22 } = options;
  const [from, to] = [fromHour, toHour].map((hour) => Math.round(hour * 3600));
  const series = scenario.itineraries.map((itinerary) => {
    const { intervalSeconds } = itinerary.line;
    const first = from + mod(times[itinerary.index][0].departureSeconds - from, intervalSeconds);
    return { itinerary, first, count: Math.max(0, Math.ceil((to - first) / intervalSeconds)) };
  });
  const callCount = sum(series.map(({ itinerary, count }) => count * itinerary.calls.length));
  if (callCount === 0)
    throw InputError.of(
      "INVALID_RANGE",
      `No train starts between hour ${fromHour} and hour ${toHour}. Choose other hours.`,
      ["toHour"],
    );
  if (callCount > MOST_CALLS) {
    throw InputError.of(
      "EXPORT_TOO_LARGE",
      `These hours have ${callCount} calls, and the limit is ${MOST_CALLS}. Choose fewer hours.`,
      ["toHour"],
    );
  }
  const idle = series.filter(({ count }) => count === 0).map(({ itinerary }) => itinerary.line.code);
  if (idle.length > 0)
    warnings.push({
      code: "LINE_LEFT_OUT",
      message: `${listOf(new Set(idle))}: a direction has no train in the chosen hours.`,
    });

  const itineraries = series
    .filter(({ count }) => count > 0)
    .map(({ itinerary, first, count }) => {
      const own = times[itinerary.index];
      const shifts = range(count).map(
        (train) => first + train * itinerary.line.intervalSeconds - own[0].departureSeconds,
      );
      const shifted = (shift: number): CallTimes[] =>
        own.map((call) => ({
          arrivalSeconds: call.arrivalSeconds + shift,
          departureSeconds: call.departureSeconds + shift,
        }));
      return { itinerary, trains: shifts.map(shifted) };
    });
  return { ...daysOf(options), itineraries };
}

function daysOf(options: ExportOptions): Omit<RolledOut, "itineraries"> {
  const { fromDate = new Date().toISOString().slice(0, 10), toDate = fromDate } = options;
  const dayCount = (parseDay(toDate) ?? NaN) - (parseDay(fromDate) ?? NaN) + 1;
  if (dayCount >= 1 && dayCount <= MOST_DAYS) return { fromDate, toDate, dayCount };
  throw InputError.of(
    "INVALID_RANGE",
    `The last day must be ${fromDate} or up to ten years after it, not ${toDate}. Correct the dates.`,
    ["toDate"],
  );
}
