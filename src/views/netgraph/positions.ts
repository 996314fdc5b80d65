/** Where the points lie in a netgraph: as drawn, else by their coordinates, else where a force layout puts them. */
import { deviation, mean, median } from "d3-array";
import { forceLink, forceManyBody, forceSimulation, type SimulationNodeDatum } from "d3-force";
import type { Point, Scenario } from "../../scenario/scenario.js";

export type PositionSource = "DRAWN" | "COORDINATES" | "LAYOUT";

/** `y` grows downwards. */
export interface Position {
  x: number;
  y: number;
  source: PositionSource;
}

const METERS_PER_DEGREE = 111_320;
const DEFAULT_LINK_LENGTH = 200;
const LAYOUT_TICKS = 80;

/** By `Point.index`. */
export function positionsOf(scenario: Scenario): Position[] {
  const { points } = scenario;
  const drawn = points.map(({ position }): Position | undefined => position && { ...position, source: "DRAWN" });
  const mapped = alignWith(drawn, project(points));
  return layOut(
    scenario,
    points.map(({ index }) => drawn[index] ?? mapped[index]),
  );
}

/** Equirectangular, in metres: true enough for a country. */
function project(points: Point[]): (Position | undefined)[] {
  const located = points.filter(({ latitude, longitude }) => latitude !== undefined && longitude !== undefined);
  const middleLatitude = mean(located, ({ latitude }) => latitude) ?? 0;
  const firstLongitude = located.at(0)?.longitude ?? 0;
  return points.map(({ latitude, longitude }) => {
    if (latitude === undefined || longitude === undefined) return undefined;
    const east = ((longitude - firstLongitude + 540) % 360) - 180;
    const x = east * Math.cos((middleLatitude * Math.PI) / 180) * METERS_PER_DEGREE;
    return { x, y: (middleLatitude - latitude) * METERS_PER_DEGREE, source: "COORDINATES" };
  });
}

/** Moves and scales the map onto the drawing, by the points that are on both. With fewer than two it is of no use. */
function alignWith(drawn: (Position | undefined)[], map: (Position | undefined)[]): (Position | undefined)[] {
  if (!drawn.some(Boolean)) return map;
  const [target, source] = [drawn, map].map((positions) => {
    const shared = positions.filter((_, index) => drawn[index] && map[index]);
    const [xs, ys] = [shared.map((at) => at?.x), shared.map((at) => at?.y)];
    return { x: mean(xs) ?? 0, y: mean(ys) ?? 0, spread: Math.hypot(deviation(xs) ?? 0, deviation(ys) ?? 0) };
  });
  if (target.spread === 0 || source.spread === 0) return [];
  const scale = target.spread / source.spread;
  return map.map(
    (at) => at && { ...at, x: target.x + (at.x - source.x) * scale, y: target.y + (at.y - source.y) * scale },
  );
}

function layOut({ points, links }: Scenario, known: (Position | undefined)[]): Position[] {
  if (known.every((position) => position !== undefined)) return known;
  const neighbours = points.map((): number[] => []);
  for (const { from, to } of links) {
    neighbours[from.index].push(to.index);
    neighbours[to.index].push(from.index);
  }
  const lengths = links.map(({ from, to }) => {
    const [a, b] = [known[from.index], known[to.index]];
    return a && b && Math.hypot(a.x - b.x, a.y - b.y);
  });
  const unit = median(lengths) || DEFAULT_LINK_LENGTH;

  // The forces are tuned for d3's own link length.
  const scale = unit / 30;
  const nodes = startingPlaces(neighbours, known, unit).map(({ x, y }, index): SimulationNodeDatum =>
    known[index] ? { fx: x / scale, fy: y / scale } : { x: x / scale, y: y / scale },
  );
  forceSimulation(nodes)
    .force("links", forceLink(links.map(({ from, to }) => ({ source: from.index, target: to.index }))).strength(1))
    .force("repulsion", forceManyBody().theta(1.2))
    .alphaDecay(1 - 0.01 ** (1 / LAYOUT_TICKS))
    .stop()
    .tick(LAYOUT_TICKS);
  return nodes.map(({ x = 0, y = 0 }, index) => known[index] ?? { x: x * scale, y: y * scale, source: "LAYOUT" });
}

/**
 * Forces cannot untangle a network that starts out tangled. A point starts at the nearest placed one; in a part of the
 * network that has none, it starts at its distances from four far-apart points.
 */
function startingPlaces(
  neighbours: number[][],
  known: (Position | undefined)[],
  unit: number,
): { x: number; y: number }[] {
  const places: ({ x: number; y: number } | undefined)[] = [...known];
  const anchors = known.flatMap((position, index) => (position ? index : []));
  for (const index of hopsFrom(neighbours, anchors).keys()) {
    places[index] ??= neighbours[index].map((other) => places[other]).find(Boolean);
  }
  let right = places.reduce((most, place) => Math.max(most, place?.x ?? 0), 0);
  return neighbours.map((_, first) => {
    if (!places[first]) {
      const part = hopsFrom(neighbours, [first]);
      const pivots: number[] = [];
      while (pivots.length < 4)
        pivots.push([...hopsFrom(neighbours, pivots.length > 0 ? pivots : [first]).keys()].pop() ?? first);
      const [west, east, north, south] = pivots.map((pivot) => hopsFrom(neighbours, [pivot]));
      const hops = (from: Map<number, number>, index: number): number => (from.get(index) ?? 0) * unit;
      const width = hops(west, pivots[1]);
      for (const index of part.keys()) {
        const x = right + 2 * unit + (width + hops(west, index) - hops(east, index)) / 2;
        places[index] = { x, y: (hops(north, index) - hops(south, index)) / 2 };
      }
      right += width + 2 * unit;
    }
    return places[first] ?? { x: 0, y: 0 };
  });
}

/** Breadth-first, so the map lists the nearest first. */
function hopsFrom(neighbours: number[][], starts: number[]): Map<number, number> {
  const hops = new Map(starts.map((start) => [start, 0]));
  for (const [index, count] of hops) {
    for (const next of neighbours[index]) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}
