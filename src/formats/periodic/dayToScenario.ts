/** From the trains of a day to the periodic lines of a scenario (thesis section 3.4.3). */
import { gcd } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { InputError } from "../../common/inputError.js";
import { DEFAULTS } from "../../scenario/defaults.js";
import type { Reading } from "../imported.js";
import type { ReaderOptions } from "../importOptions.js";
import { inferScenario } from "../inference/inferScenario.js";
import type { TimedLine, TimedNetwork } from "../inference/timedNetwork.js";
import { uniqueCodes } from "../inference/uniqueCodes.js";
import { listOf, type Warning } from "../warning.js";
import type { Day, DayTrain, LeftOut } from "./day.js";
import { findServices, type Service } from "./findServices.js";
import { guaranteedConnections } from "./guaranteedConnections.js";
import { pairDirections } from "./pairDirections.js";
import { type NamedLine, reportDay, summarise } from "./reportDay.js";
import { routeExpresses } from "./routeExpresses.js";
import { timedCalls } from "./timedCalls.js";

export interface DayFormat extends Pick<TimedNetwork, "extensions"> {
  /** Whether trains list the points that they pass. If not, expresses are laid over the stopping trains' links. */
  listsPasses: boolean;
}

export function dayToScenario(day: Day, format: DayFormat, options: ReaderOptions, warnings: Warning[]): Reading {
  const { periodSeconds = DEFAULTS.periodSeconds, fromHour = 0, toHour = Infinity } = options;
  const inHours = ({ startSeconds }: DayTrain): boolean =>
    startSeconds >= Math.round(fromHour * 3600) && startSeconds < Math.round(toHour * 3600);
  const trains = day.trains.filter(inHours);
  const outside = day.trains.filter((train) => !inHours(train));
  const leftOut = day.leftOut.concat(
    outside.map(({ id, route }) => ({ id, route, reason: "It starts outside the chosen hours." })),
  );
  if (trains.length === 0) throw noTrains(day, leftOut);

  const { services, irregular } = findServices(trains, periodSeconds);
  if (services.length === 0) {
    const message = `None of the ${trains.length} trains repeats every ${periodSeconds} s for long enough. Choose another period, or fewer hours.`;
    throw InputError.of("NO_LINES", message);
  }
  const codeFor = uniqueCodes();
  const byReference = new Map(services.map((service) => [service.reference, service]));
  const inInputOrder = trains.flatMap((train) => byReference.get(train) ?? []);
  const named = pairDirections(inInputOrder).map((each) => {
    const { route, pattern } = each[0].reference;
    const ends = [pattern.points[0], pattern.points[pattern.points.length - 1]].map((index) => day.points[index].code);
    return { code: codeFor(route.code || ends.join("-")), services: each };
  });
  const report = reportDay(day.date, named, irregular, leftOut);
  warnings.push({ code: "PERIODIC_TRAINS", message: summarise(report) });
  warnOfLongerIntervals(named, periodSeconds, warnings);

  const lines = toLines(named, day, format, warnings);
  const used = new Set(
    lines.flatMap((line) => line.itineraries.flatMap(({ calls }) => calls.map((call) => call.point))),
  );
  const network = {
    name: options.name,
    periodSeconds,
    points: day.points.filter(({ code }) => used.has(code)),
    lines,
    connections: guaranteedConnections(day, named, lines),
    extensions: format.extensions,
  };
  return { ...inferScenario(network, { ...options, keepEvenSpread: true }, warnings), report };
}

function toLines(named: NamedLine[], { points }: Day, { listsPasses }: DayFormat, warnings: Warning[]): TimedLine[] {
  const lines = named.map(({ code, services }): TimedLine => {
    const [{ reference, intervalSeconds }] = services;
    const { route, pattern, direction = "OUTBOUND" } = reference;
    const [from, to] = [pattern.points[0], pattern.points[pattern.points.length - 1]].map(
      (index) => points[index].name ?? points[index].code,
    );
    return {
      code,
      name: route.name ?? `${route.code} ${from} - ${to}`.trim(),
      ...(route.trainType && { trainType: route.trainType }),
      ...(route.category && { category: route.category }),
      intervalSeconds,
      itineraries: services.map((service, index) => ({
        direction: index === 0 ? direction : "INBOUND",
        calls: timedCalls(service.reference, points),
      })),
    };
  });

  const untimed = lines.filter((line) => line.itineraries.some(({ calls }) => calls.some((call) => call.estimated)));
  if (untimed.length > 0) {
    const message = `${listOf(untimed.map((line) => line.code))}: calls without times got interpolated ones.`;
    warnings.push({ code: "TIMES_INTERPOLATED", message });
  }
  if (listsPasses) return lines;
  const rerouted = routeExpresses(
    lines.flatMap((line) => line.itineraries),
    points,
  );
  const expresses = lines.filter((line) => line.itineraries.some((itinerary) => rerouted.has(itinerary)));
  for (const line of expresses) {
    const { calls } = line.itineraries[0];
    if (2 * calls.filter((call) => !call.stops).length >= calls.length) line.category ??= "FAST";
  }
  if (expresses.length > 0) {
    const message = `${listOf(expresses.map((line) => line.code))}: the links of stopping trains are used between stops, with estimated passing times.`;
    warnings.push({ code: "EXPRESS_ROUTED", message });
  }
  return lines;
}

/** A two-hourly line in an hourly period would run twice as often as it does today. */
function warnOfLongerIntervals(lines: NamedLine[], periodSeconds: number, warnings: Warning[]): void {
  const skipsPeriods = ({ kept, merged, reference }: Service): boolean =>
    kept.length > 2 &&
    merged.length === 0 &&
    kept.map((train) => Math.round(Math.abs(train.startSeconds - reference.startSeconds) / periodSeconds)).reduce(gcd) >
      1;
  const codes = lines.filter(({ services }) => services.every(skipsPeriods)).map(({ code }) => code);
  if (codes.length === 0) return;
  const message = `${listOf(codes)}: today's trains run less often than once a period, and now run in each. Choose a longer period to keep their interval.`;
  warnings.push({ code: "INTERVAL_SHORTENED", message });
}

function noTrains({ date }: Day, leftOut: LeftOut[]): InputError {
  const reasons = [...groupBy(leftOut, (train) => train.reason)].map(
    ([reason, trains]) => ` ${trains.length} left out: ${reason}`,
  );
  const message = `No train is left to import${date ? ` on ${date}` : ""}.${reasons.slice(0, 5).join("")} Change the date, the hours or the selection.`;
  return InputError.of("NO_LINES", message);
}
