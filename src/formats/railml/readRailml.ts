import { InputError } from "../../common/inputError.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";
import type { Reading } from "../imported.js";
import type { ReaderOptions } from "../importOptions.js";
import { uniqueCodes } from "../inference/uniqueCodes.js";
import type { InputFile } from "../input/input.js";
import { type Calendar, chooseDay, formatDay, runsOn } from "../periodic/calendar.js";
import { chooser } from "../periodic/chooser.js";
import { categoryOf, type Day, NO_TIME, type Route } from "../periodic/day.js";
import { dayToScenario } from "../periodic/dayToScenario.js";
import { type GivenCall, runBuilder } from "../periodic/runBuilder.js";
import { listOf } from "../warning.js";
import { readCalendars } from "./readCalendars.js";
import { readCalls } from "./readCalls.js";
import { attributesOf, byId, childrenOf, type Element, inSequence, readReference, scanRailml } from "./scanRailml.js";

/** A train is a sequence of stretches, on each of which one or more parts run coupled. */
interface Train {
  id: string;
  stretches: Element[][];
}

/** The periodic lines of one day of a railML 2 timetable, with that day's times as their timetable. */
export async function readRailml(file: InputFile, options: ReaderOptions): Promise<Reading> {
  const { root, title } = await scanRailml(file);
  const trains = readTrains(root);
  if (trains.length === 0)
    throw InputError.of("NO_LINES", `${file.name} has no <trainPart>. Export it with its timetable.`);
  const { date, runs } = readDate(root, options.date);
  const ocps = childrenOf(root, "ocp");
  const pointsById = new Map(ocps.map(({ attributes }, index) => [attributes.id, index]));
  const routeOf = routeReader(root);
  const isChosen = chooser(
    "routes",
    options.routes,
    childrenOf(root, "trainPart").map((part) => routeOf(part).code),
  );

  const day: Day = { date, points: readPoints(ocps), trains: [], leftOut: [], transfers: [] };
  const toRun = runBuilder();
  const openEnded: string[] = [];
  for (const { id, stretches } of trains) {
    const parts = stretches.flatMap((coupled) => coupled.find(runs) ?? []);
    if (parts.length === 0) continue;
    const route = routeOf(parts[0]);
    const calls = parts.flatMap((part) => readCalls(part, pointsById));
    if (extrapolateEnds(calls)) openEnded.push(id);
    const run = isChosen(route.code) ? toRun(calls) : "Its route was not chosen.";
    if (typeof run === "string") day.leftOut.push({ id, route, reason: run });
    else day.trains.push({ id, route, ...run });
  }
  if (openEnded.length > 0) {
    const message = `${listOf(openEnded)}: the first or the last point has no time, and got an estimated one.`;
    file.warnings.push({ code: "TIMES_EXTRAPOLATED", message });
  }
  const listsPasses =
    childrenOf(root, "track").length > 0 || day.trains.some(({ pattern }) => pattern.stops.includes(false));
  return dayToScenario(day, { listsPasses }, { ...options, name: title?.slice(0, 500) || options.name }, file.warnings);
}

/** The operational trains, then the commercial ones and the single parts that those do not cover. */
function readTrains(root: Element): Train[] {
  const parts = byId(root, "trainPart");
  const rank = ({ attributes }: Element): number => (attributes.type === "commercial" ? 1 : 0);
  const covered = new Set<Element>();
  const trains = childrenOf(root, "train")
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((train) => {
      const stretches = inSequence(childrenOf(train, "trainPartSequence")).map((stretch) =>
        childrenOf(stretch, "trainPartRef").map((ref) => readReference(ref, "ref", parts, "trainPart")),
      );
      if (rank(train) > 0 && stretches.flat().some((part) => covered.has(part))) return [];
      for (const part of stretches.flat()) covered.add(part);
      return { id: nameOf(train), stretches };
    });
  const loose = childrenOf(root, "trainPart").filter((part) => !covered.has(part));
  return [...trains, ...loose.map((part) => ({ id: nameOf(part), stretches: [[part]] }))];
}

const nameOf = ({ attributes, line }: Element): string => attributes.id ?? `line ${line}`;

/** A part without an operating period runs on every day. */
function readDate(root: Element, given: string | undefined): { date?: string; runs: (part: Element) => boolean } {
  const { calendars, dated } = readCalendars(root, given);
  const calendarOf = (part: Element): Calendar | undefined =>
    childrenOf(part, "operatingPeriodRef")
      .map((ref) => readReference(ref, "ref", calendars, "operatingPeriod"))
      .at(0);
  const counts = new Map<Calendar, number>();
  for (const calendar of childrenOf(root, "trainPart").flatMap((part) => calendarOf(part) ?? []))
    counts.set(calendar, (counts.get(calendar) ?? 0) + 1);
  if (counts.size === 0) return { runs: () => true };
  const day = chooseDay(counts, given);
  const runs = (part: Element): boolean => {
    const calendar = calendarOf(part);
    return !calendar || runsOn(calendar, day);
  };
  return { date: dated ? formatDay(day) : undefined, runs };
}

function routeReader(root: Element): (part: Element) => Route {
  const categories = byId(root, "category");
  const routes = new Map<string, Route>();
  return ({ attributes: { line, categoryRef = "", description } }) => {
    const category = categories.get(categoryRef)?.attributes;
    const trainType = (category?.code ?? category?.abbreviation ?? category?.name)?.trim();
    const code = line?.trim() || trainType || "";
    const name = line?.trim() ? description?.trim() || undefined : undefined;
    const route = routes.get(code) ?? { code, name, trainType, category: categoryOf(trainType) };
    routes.set(code, route);
    return route;
  };
}

function readPoints(ocps: Element[]): PointDocument[] {
  const codeFor = uniqueCodes();
  return ocps.map((ocp) => {
    // railML 2.0 spells "abbrevation" so.
    const { id, code, abbrevation, name, description } = ocp.attributes;
    const wanted = [code, abbrevation, name, id].find((text) => text?.trim())?.trim() ?? "ocp";
    const fullName = (name && name !== wanted ? name : description)?.trim();
    const { coord = "", epsgCode = "" } = attributesOf(ocp, "geoCoord");
    const [latitude, longitude] = coord.trim().split(/\s+/).map(Number);
    const isPlaced = /\b4326$/.test(epsgCode) && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
    return { code: codeFor(wanted), ...(fullName && { name: fullName }), ...(isPlaced && { latitude, longitude }) };
  });
}

/**
 * A train that enters or leaves the area may have no times at its outermost points. They get one from the pace that
 * it has elsewhere. Says whether any needed it.
 */
function extrapolateEnds(calls: GivenCall[]): boolean {
  const timeOf = ({ arrival, departure }: GivenCall): number => Math.max(arrival, departure);
  const isTimed = (call: GivenCall): boolean => timeOf(call) !== NO_TIME;
  const [first, last, end] = [calls.findIndex(isTimed), calls.findLastIndex(isTimed), calls.length - 1];
  if (first === last) return false;
  const pace = (timeOf(calls[last]) - timeOf(calls[first])) / (last - first);
  const span = (steps: number): number => Math.ceil((steps * pace) / 60) * 60;
  const { arrival, departure } = calls[first];
  if (first > 0) calls[0].departure = Math.max(0, (arrival === NO_TIME ? departure : arrival) - span(first));
  if (last < end) calls[end].arrival = timeOf(calls[last]) + span(end - last);
  return first > 0 || last < end;
}
