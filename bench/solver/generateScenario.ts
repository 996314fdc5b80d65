/**
 * Seeded scenarios of any size: a tree of hubs with double-track corridors and single-track branches, fast and
 * regional lines, connections and separations. Each is built around a valid timetable, so it is known to be solvable.
 */
import { gcd, mod } from "../../src/common/arithmetic.js";
import { range } from "../../src/common/collections.js";
import { Random } from "../../src/common/random.js";
import type { LineDocument, ScenarioDocument } from "../../src/scenario/scenarioDocument.js";
import type { CallTimes } from "../../src/scenario/timetable.js";

const [PERIOD, TICK, HEADWAY, DWELL] = [3600, 6, 120, 42];
const DIRECTIONS = ["OUTBOUND", "INBOUND"] as const;
const LINES_PER_HUB = 6;
const PLACEMENT_ATTEMPTS = 150;

interface Place {
  code: string;
  isHub: boolean;
  parent?: Place;
  /** Of the link to its parent. */
  seconds: number;
  tracks: number;
  passages: Passage[];
}

interface Passage {
  enter: number;
  leave: number;
  interval: number;
  upward: boolean;
}

interface PlacedLine {
  document: LineDocument;
  /** By itinerary, then by call. */
  times: CallTimes[][];
}

/** A scenario with about `lineCount` lines, and the times of the timetable that it was built around. */
export function generateScenario(
  lineCount: number,
  seed: number,
): { document: ScenarioDocument; times: CallTimes[][] } {
  const random = new Random(seed);
  const { places, hubs, branchEnds } = layTracks(Math.max(2, Math.ceil(lineCount / LINES_PER_HUB)), random);
  const lines: PlacedLine[] = [];
  for (let attempt = 0; attempt < 10 * lineCount && lines.length < lineCount; attempt++) {
    const isFast = lines.length < lineCount / 4;
    const start = (!isFast && branchEnds.pop()) || random.pick(hubs.slice(1));
    const line = placeLine(
      `${isFast ? "IC" : "S"}${lines.length + 1}`,
      routeFrom(start, isFast ? 3 : 1 + random.below(2)),
      random,
    );
    if (line) lines.push(line);
  }
  const document: ScenarioDocument = {
    format: "taktwerk-scenario",
    version: 1,
    name: `Generated, ${lineCount} lines, seed ${seed}`,
    points: places.map(({ code }) => ({ code })),
    links: places.flatMap(({ code, parent, tracks }) => (parent ? { code, from: code, to: parent.code, tracks } : [])),
    lines: lines.map((line) => line.document),
    ...wishesAt(hubs, lines, random),
  };
  return { document, times: lines.flatMap((line) => line.times) };
}

function layTracks(hubCount: number, random: Random): { places: Place[]; hubs: Place[]; branchEnds: Place[] } {
  const places: Place[] = [];
  const add = (isHub: boolean, tracks: number, parent?: Place): Place => {
    const code = `${isHub ? "H" : "P"}${places.length + 1}`;
    places.push({ code, isHub, parent, tracks, seconds: 120 + TICK * random.below(25), passages: [] });
    return places[places.length - 1];
  };
  const stretch = (from: Place, tracks: number): Place =>
    range(3 + random.below(4)).reduce((last) => add(false, tracks, last), from);
  const hubs = [add(true, 2)];
  // Joining one of the last few hubs keeps the number of corridors at a hub small.
  while (hubs.length < hubCount) hubs.push(add(true, 2, stretch(random.pick(hubs.slice(-3)), 2)));
  return { places, hubs, branchEnds: hubs.map((hub) => stretch(hub, 1)) };
}

/** Towards the root of the tree, past so many hubs. */
function routeFrom(start: Place, hubCount: number): Place[] {
  const route = [start];
  for (let place = start.parent; place && hubCount > 0; place = place.parent) {
    route.push(place);
    if (place.isHub) hubCount--;
  }
  return route;
}

function placeLine(code: string, route: Place[], random: Random): PlacedLine | undefined {
  const isFast = code.startsWith("IC");
  const interval = random.next() < 0.3 ? PERIOD / 2 : PERIOD;
  const line: PlacedLine = {
    document: { code, category: isFast ? "FAST" : "REGIONAL", intervalSeconds: interval, itineraries: [] },
    times: [],
  };
  const before = route.map((place) => place.passages.length);

  for (const direction of DIRECTIONS) {
    const stops = direction === "OUTBOUND" ? route : route.toReversed();
    const links = direction === "OUTBOUND" ? route.slice(0, -1) : stops.slice(1);
    const calls = stops.map((place, index) => ({
      point: place.code,
      ...(isFast && !place.isHub ? { stops: false } : { minDwellSeconds: DWELL, maxDwellSeconds: 420 }),
      ...(index > 0 && { drivingSeconds: Math.round(links[index - 1].seconds * (isFast ? 0.75 : 1)) }),
    }));
    const passagesOf = (times: CallTimes[]): Passage[] =>
      links.map((_, index) => ({
        enter: times[index].departureSeconds,
        leave: times[index + 1].arrivalSeconds,
        interval,
        upward: direction === "OUTBOUND",
      }));
    const times = range(PLACEMENT_ATTEMPTS)
      .map(() => runFrom(TICK * random.below(interval / TICK), calls, random))
      .find((candidate) => passagesOf(candidate).every((passage, index) => isFree(links[index], passage)));
    if (!times) {
      route.forEach((place, index) => (place.passages.length = before[index]));
      return undefined;
    }
    passagesOf(times).forEach((passage, index) => links[index].passages.push(passage));
    line.document.itineraries.push({ direction, calls });
    line.times.push(times);
  }
  return line;
}

/** Times with enough reserve for the default rules, and a wait at one stop, where it may meet another train. */
function runFrom(
  start: number,
  calls: { drivingSeconds?: number; minDwellSeconds?: number }[],
  random: Random,
): CallTimes[] {
  const waitsAt = random.below(calls.length);
  let time = start;
  return calls.map(({ drivingSeconds = 0, minDwellSeconds = 0 }, index) => {
    const arrivalSeconds = (time += TICK * Math.ceil((1.13 * drivingSeconds) / TICK));
    const dwells = index > 0 && index < calls.length - 1 && minDwellSeconds > 0;
    if (dwells) time += minDwellSeconds + TICK * (1 + (index === waitsAt ? random.below(50) : 0));
    return { arrivalSeconds, departureSeconds: time };
  });
}

function isFree(link: Place, own: Passage): boolean {
  return link.passages.every((other) => {
    const opposed = own.upward !== other.upward;
    if (opposed && link.tracks > 1) return true;
    const interval = gcd(own.interval, other.interval);
    const gaps = opposed
      ? [own.enter - other.leave, own.leave - other.enter]
      : [own.enter - other.enter, own.leave - other.leave];
    const least = mod(Math.min(...gaps), interval);
    return least >= HEADWAY && least + Math.abs(gaps[0] - gaps[1]) <= interval - HEADWAY;
  });
}

/** Connections and separations that the placed lines happen to keep. */
function wishesAt(
  hubs: Place[],
  lines: PlacedLine[],
  random: Random,
): Pick<ScenarioDocument, "connections" | "separations"> {
  const visits = lines.flatMap(({ document, times }) =>
    document.itineraries.flatMap(({ direction, calls }, way) =>
      calls.map(({ point }, index) => ({
        point,
        ref: { line: document.code, direction },
        interval: document.intervalSeconds ?? PERIOD,
        arrives: index > 0,
        next: calls[index + 1]?.point,
        ...times[way][index],
      })),
    ),
  );
  const wishes: Required<Pick<ScenarioDocument, "connections" | "separations">> = { connections: [], separations: [] };
  for (const { code: point } of hubs) {
    const here = visits.filter((visit) => visit.point === point);
    const pairs = here.flatMap((from) =>
      here.flatMap((to) =>
        to.next && from.ref.line !== to.ref.line ? { from, to, interval: gcd(from.interval, to.interval) } : [],
      ),
    );
    random.shuffle(pairs);
    const transfers = pairs.filter(
      ({ from, to, interval }) =>
        from.arrives && mod(to.departureSeconds - from.arrivalSeconds - 180, interval) <= 1920,
    );
    for (const { from, to } of transfers.slice(0, 3 * LINES_PER_HUB)) {
      wishes.connections.push({ point, from: from.ref, to: to.ref, priority: random.pick([1, 2, 3] as const) });
    }
    const spaced = pairs.find(
      ({ from, to, interval }) =>
        from.next === to.next &&
        interval === PERIOD &&
        Math.abs(mod(to.departureSeconds - from.departureSeconds, PERIOD) - PERIOD / 2) <= 300,
    );
    if (spaced) wishes.separations.push({ points: [point], itineraries: [spaced.from.ref, spaced.to.ref] });
  }
  return wishes;
}
