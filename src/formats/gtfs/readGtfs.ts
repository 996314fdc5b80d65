import { groupBy } from "../../common/collections.js";
import type { Reading } from "../imported.js";
import type { ReaderOptions } from "../importOptions.js";
import type { Input } from "../input/input.js";
import { type Calendar, chooseDay, formatDay, runsOn } from "../periodic/calendar.js";
import { formatClock } from "../periodic/clock.js";
import type { Day } from "../periodic/day.js";
import { dayToScenario } from "../periodic/dayToScenario.js";
import { runBuilder } from "../periodic/runBuilder.js";
import type { Warning } from "../warning.js";
import { type Agency, type FeedRoute, readRoutes } from "./readRoutes.js";
import { readStations } from "./readStations.js";
import { readStopTimes } from "./readStopTimes.js";
import { readTransfers } from "./readTransfers.js";
import { readTrips, type Trip } from "./readTrips.js";

/** The periodic lines of one day of a GTFS feed, with that day's times as their timetable. */
export async function readGtfs(input: Input, options: ReaderOptions): Promise<Reading> {
  const { day, agency } = await readDay(input, options);
  const extensions = agency && {
    gtfs: { agencyName: agency.name, agencyUrl: agency.url, agencyTimezone: agency.timezone },
  };
  return dayToScenario(day, { listsPasses: false, extensions }, options, input.warnings);
}

async function readDay(input: Input, options: ReaderOptions): Promise<{ day: Day; agency?: Agency }> {
  const stations = await readStations(input);
  const trips = await readTrips(input, await readRoutes(input, options));
  const date = chooseDay(countTrains([...trips.values()]), options.date);
  const running = [...trips.values()].filter((trip) => runsOn(trip.calendar, date));
  const wanted = running.filter((trip) => !trip.route.excluded);
  const transfers = await readTransfers(input, stations);
  const callsOf = await readStopTimes(input, trips, wanted, stations.byStop);
  const agency = mostCommonAgency(wanted);
  joinTrainNumbers(wanted, input.warnings);

  const day: Day = { date: formatDay(date), points: stations.points, trains: [], leftOut: [], transfers };
  const toRun = runBuilder();
  let index = 0;
  for (const { id: tripId, route, direction, starts } of running) {
    const run = route.excluded ?? toRun(callsOf(index++));
    for (const start of starts ?? [undefined]) {
      const id = start === undefined ? tripId : `${tripId} at ${formatClock(start)}`;
      if (typeof run === "string") day.leftOut.push({ id, route, reason: run });
      else
        day.trains.push({
          id,
          route,
          direction,
          pattern: run.pattern,
          times: run.times,
          startSeconds: start ?? run.startSeconds,
        });
    }
  }
  return { day, agency };
}

/** Of the chosen routes. If there are none, any day serves to explain why. */
function countTrains(trips: Trip[]): Map<Calendar, number> {
  const chosen = trips.filter((trip) => !trip.route.excluded);
  const counts = new Map<Calendar, number>();
  for (const { calendar, starts } of chosen.length > 0 ? chosen : trips)
    counts.set(calendar, (counts.get(calendar) ?? 0) + (starts?.length ?? 1));
  return counts;
}

function mostCommonAgency(trips: Trip[]): Agency | undefined {
  return [...groupBy(trips, (trip) => trip.route.agency)].sort(([, a], [, b]) => b.length - a.length).at(0)?.[0];
}

/** Some feeds give each train a route of its own, such as ICE 1672. There the train type stands for the route. */
function joinTrainNumbers(trips: Trip[], warnings: Warning[]): void {
  const isNumbered = ({ trainType, code }: FeedRoute): boolean => trainType !== undefined && /\d{3}$/.test(code);
  const byRoute = [...groupBy(trips, (trip) => trip.route)];
  const singles = byRoute.filter(
    ([route, [trip, ...others]]) => isNumbered(route) && !trip.starts && others.length === 0,
  );
  if (2 * singles.length <= byRoute.length) return;
  for (const [code = "", ofType] of groupBy(
    trips.filter((trip) => trip.route.trainType),
    (trip) => trip.route.trainType,
  )) {
    const route = { code, trainType: code, category: ofType[0].route.category };
    for (const trip of ofType) trip.route = route;
  }
  warnings.push({
    code: "ROUTES_JOINED",
    message: "The feed has a route for each train number, so trains were grouped by their type instead.",
  });
}
