/** The trips of a feed, the days on which they run, and their repeats. */
import { InputError } from "../../common/inputError.js";
import type { Direction } from "../../scenario/documentValues.js";
import type { Input } from "../input/input.js";
import type { Calendar } from "../periodic/calendar.js";
import { listOf } from "../warning.js";
import { optionalTable, requiredTable } from "./feedFiles.js";
import { detached, readFeedTable } from "./feedTable.js";
import type { FeedRoute } from "./readRoutes.js";

export interface Trip {
  id: string;
  route: FeedRoute;
  calendar: Calendar;
  direction?: Direction;
  /** If frequencies.txt repeats it. */
  starts?: number[];
}

export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
export const DIRECTIONS: Direction[] = ["OUTBOUND", "INBOUND"];
const MOST_REPEATS = 2_000_000;

export async function readTrips(input: Input, routes: Map<string, FeedRoute>): Promise<Map<string, Trip>> {
  const calendars = await readCalendars(input);
  const never: Calendar = { exceptions: new Map() };
  const unknownServices = new Set<string>();
  const trips = new Map<string, Trip>();
  await readFeedTable(requiredTable(input, "trips"), ["route_id", "service_id", "trip_id"], (columns) => {
    const [tripId, route] = [columns.key("trip_id", trips), columns.reference("route_id", routes, "routes.txt")];
    const [service, direction] = [columns.text("service_id"), columns.wholeNumber("direction_id", NaN)];
    return (row) => {
      const id = detached(tripId(row));
      const calendar = calendars.get(service(row));
      if (!calendar) unknownServices.add(service(row));
      trips.set(id, { id, route: route(row), calendar: calendar ?? never, direction: DIRECTIONS[direction(row)] });
    };
  });
  if (unknownServices.size > 0) {
    const message = `trips.txt names services that no calendar has, so their trips never run: ${listOf(unknownServices)}.`;
    input.warnings.push({ code: "UNKNOWN_SERVICE", message });
  }
  await readFrequencies(input, trips);
  return trips;
}

async function readCalendars(input: Input): Promise<Map<string, Calendar>> {
  const [weekly, dates] = [optionalTable(input, "calendar"), optionalTable(input, "calendar_dates")];
  if (!weekly && !dates)
    throw InputError.of("MISSING_FILE", `${input.name} has neither calendar.txt nor calendar_dates.txt. Add one.`);
  const calendars = new Map<string, Calendar>();
  await readFeedTable(weekly, ["service_id", ...WEEKDAYS, "start_date", "end_date"], (columns) => {
    const [id, first, last] = [
      columns.key("service_id", calendars),
      columns.day("start_date"),
      columns.day("end_date"),
    ];
    const weekdays = WEEKDAYS.map((name) => columns.choice(name, { 0: false, 1: true }, "Give 1 or 0."));
    return (row) => {
      const days = { first: first(row), last: last(row), weekdays: weekdays.map((runs) => runs(row)) };
      calendars.set(id(row), { weekly: days, exceptions: new Map() });
    };
  });
  await readFeedTable(dates, ["service_id", "date", "exception_type"], (columns) => {
    const [id, day] = [columns.text("service_id"), columns.day("date")];
    const runs = columns.choice("exception_type", { 1: true, 2: false }, "Give 1 to add the day, or 2 to remove it.");
    return (row) => {
      if (!calendars.has(id(row))) calendars.set(detached(id(row)), { exceptions: new Map() });
      calendars.get(id(row))?.exceptions.set(day(row), runs(row));
    };
  });
  return calendars;
}

function readFrequencies(input: Input, trips: Map<string, Trip>): Promise<void> {
  let repeats = 0;
  return readFeedTable(
    optionalTable(input, "frequencies"),
    ["trip_id", "start_time", "end_time", "headway_secs"],
    (columns) => {
      const trip = columns.reference("trip_id", trips, "trips.txt");
      const [start, end, headway] = [
        columns.time("start_time"),
        columns.time("end_time"),
        columns.wholeNumber("headway_secs", undefined, 1),
      ];
      return (row) => {
        const starts = (trip(row).starts ??= []);
        const [first, step] = [start(row), headway(row)];
        const count = Math.max(0, Math.ceil((end(row) - first) / step));
        if ((repeats += count) > MOST_REPEATS) {
          throw InputError.of(
            "INPUT_TOO_LARGE",
            `frequencies.txt makes more than the limit of ${MOST_REPEATS} trains by row ${row.number}. Check its headways.`,
          );
        }
        for (let repeat = 0; repeat < count; repeat++) starts.push(first + repeat * step);
      };
    },
  );
}
