/**
 * A feed lists only stops, so an express seems to have a track of its own. Hops between stops are taken from the
 * shortest up: one that can plausibly follow the links so far passes their points, and any other becomes a link.
 */
import { sum } from "../../common/arithmetic.js";
import { leastBy } from "../../common/leastBy.js";
import { pointPairKey } from "../../scenario/scenario.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";
import type { TimedCall, TimedItinerary } from "../inference/timedNetwork.js";
import { distanceMeters } from "./distance.js";
import { interpolate } from "./timedCalls.js";

interface Hop {
  from: string;
  to: string;
  /** Of the quickest train. */
  seconds: number;
  meters: number;
}

/** How much longer and slower than the hop its path may be. A path that is both is another line. */
const STRAIGHT = { detour: 1.2, slowness: 3 };
const WINDING = { detour: 1.6, slowness: 1.7 };
const UNMAPPED_SLOWNESS = 2;
/** Feeds round their times to minutes. */
const ROUNDING_SECONDS = 60;

/** Adds the passed points to the itineraries, with estimated times. Returns the itineraries that got any. */
export function routeExpresses(itineraries: TimedItinerary[], points: PointDocument[]): Set<TimedItinerary> {
  const links = new Map<string, Hop[]>(points.map(({ code }) => [code, []]));
  const paths = new Map<string, Hop[]>();
  for (const hop of hopsOf(itineraries, points)) {
    const path = quickestPath(links, hop);
    if (path && isPlausible(hop, path)) paths.set(pointPairKey(hop.from, hop.to), path);
    else for (const link of [hop, turned(hop)]) links.get(link.from)?.push(link);
  }

  const rerouted = new Set<TimedItinerary>();
  for (const itinerary of itineraries) {
    itinerary.calls = itinerary.calls.flatMap((call, index, calls) => {
      const path = index > 0 ? paths.get(pointPairKey(calls[index - 1].point, call.point)) : undefined;
      if (!path) return call;
      rerouted.add(itinerary);
      return [...passes(calls[index - 1], call, path), call];
    });
  }
  return rerouted;
}

const turned = (hop: Hop): Hop => ({ ...hop, from: hop.to, to: hop.from });

function hopsOf(itineraries: TimedItinerary[], points: PointDocument[]): Hop[] {
  const byCode = Object.fromEntries(points.map((point) => [point.code, point]));
  const hops = new Map<string, Hop>();
  for (const { calls } of itineraries) {
    calls.slice(1).forEach(({ point: to, arrivalSeconds }, index) => {
      const { point: from, departureSeconds } = calls[index];
      const key = pointPairKey(from, to);
      const seconds = Math.min(arrivalSeconds - departureSeconds, hops.get(key)?.seconds ?? Infinity);
      hops.set(key, { from, to, seconds, meters: distanceMeters(byCode[from], byCode[to]) });
    });
  }
  const all = [...hops.values()];
  const measure = all.every((hop) => hop.meters > 0) ? "meters" : "seconds";
  return all.sort((a, b) => a[measure] - b[measure]);
}

/** Dijkstra's search. It gives up early, at the slowest plausible path, so a plain map serves as its queue. */
function quickestPath(links: Map<string, Hop[]>, hop: Hop): Hop[] | undefined {
  const limit = STRAIGHT.slowness * hop.seconds + ROUNDING_SECONDS;
  const open = new Map([[hop.from, { seconds: 0, path: [] as Hop[] }]]);
  const settled = new Set<string>();
  while (open.size > 0) {
    const [point, { seconds, path }] = leastBy(open, ([, reached]) => reached.seconds);
    if (point === hop.to) return path;
    open.delete(point);
    settled.add(point);
    for (const link of links.get(point) ?? []) {
      const reached = seconds + link.seconds;
      if (settled.has(link.to) || reached > limit || reached >= (open.get(link.to)?.seconds ?? Infinity)) continue;
      open.set(link.to, { seconds: reached, path: [...path, link] });
    }
  }
  return undefined;
}

function isPlausible(hop: Hop, path: Hop[]): boolean {
  const slowness = (sum(path.map((link) => link.seconds)) - ROUNDING_SECONDS) / hop.seconds;
  const detour = sum(path.map((link) => link.meters)) / hop.meters;
  if (Number.isNaN(detour)) return slowness <= UNMAPPED_SLOWNESS;
  return [STRAIGHT, WINDING].some((most) => detour <= most.detour && slowness <= most.slowness);
}

function passes(from: TimedCall, to: TimedCall, path: Hop[]): TimedCall[] {
  const links = path[0].from === from.point ? path : path.map(turned).reverse();
  return interpolate(
    from,
    to,
    links.map((link) => link.seconds),
  ).map((times, index) => ({
    point: links[index].to,
    stops: false,
    estimated: true,
    ...times,
  }));
}
