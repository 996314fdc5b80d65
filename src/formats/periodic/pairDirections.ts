import { mod } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { pairsOf } from "../../common/pairsOf.js";
import type { Service } from "./findServices.js";

/** The services of each line, outbound first: two of one route and interval that run against each other, or one. */
export function pairDirections(services: Service[]): Service[][] {
  return [...groupBy(services, (service) => service.reference.route).values()].flatMap((ofRoute) => {
    const candidates = pairsOf(ofRoute)
      .filter(([a, b]) => a.intervalSeconds === b.intervalSeconds)
      .map((pair) => ({ pair, fit: opposition(...pair), skew: asymmetrySeconds(...pair) }))
      // A route with just two services needs less proof that they belong together.
      .filter(({ fit }) => fit > (ofRoute.length === 2 && ofRoute[0].reference.route.code ? 0 : 0.5))
      .sort((a, b) => b.fit - a.fit || a.skew - b.skew);
    const single = new Set(ofRoute);
    const lines: Service[][] = [];
    for (const { pair } of candidates) {
      if (!pair.every((service) => single.has(service))) continue;
      for (const service of pair) single.delete(service);
      lines.push(
        pair[0].reference.direction === "INBOUND" || pair[1].reference.direction === "OUTBOUND"
          ? pair.toReversed()
          : pair,
      );
    }
    return [...lines, ...[...single].map((service) => [service])];
  });
}

/** The share of their points that they have in reverse order, and 1 more if the input names opposite directions. */
function opposition({ reference: a }: Service, { reference: b }: Service): number {
  const named = a.direction !== undefined && b.direction !== undefined;
  if (named && a.direction === b.direction) return 0;
  const back = b.pattern.points.toReversed();
  let [shared, next] = [0, 0];
  for (const point of a.pattern.points) {
    const found = back.indexOf(point, next);
    if (found >= 0) [shared, next] = [shared + 1, found + 1];
  }
  return (shared > 1 ? shared : 0) / Math.max(a.pattern.points.length, back.length) + (named ? 1 : 0);
}

/** In most timetables, a departure and the opposite arrival mirror each other about the full hour. */
function asymmetrySeconds({ reference: a, intervalSeconds }: Service, { reference: b }: Service): number {
  const off = mod(a.startSeconds + b.startSeconds + b.times[b.times.length - 1], intervalSeconds);
  return Math.min(off, intervalSeconds - off);
}
