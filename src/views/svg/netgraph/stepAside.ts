import { boxAround, crosses, distance, dot, heading, moved, rightOf } from "../geometry.js";
import { type Bundle, type Station, widthOf } from "./model.js";

/** Moves each station that lies on a heavier bundle of other stations to the nearer side of it. */
export function stepAside(stations: Station[], bundles: Bundle[]): void {
  const weights = new Map(
    stations.map((station) => [station, Math.max(0, ...station.ends.map(({ bundle }) => widthOf(bundle)))]),
  );
  for (const bundle of bundles) {
    const [from, to] = bundle.ends.map(({ station }) => station);
    const along = heading(from, to);
    const across = rightOf(along);
    const [length, width] = [distance(from, to), widthOf(bundle)];
    for (const station of stations) {
      const progress = (station.x - from.x) * along.x + (station.y - from.y) * along.y;
      const isBetween = progress > 0 && progress < length && station !== to;
      if (!isBetween || weights.get(station)! > width) continue;
      const margin = width / 2;
      if (!crosses(from, to, boxAround(station, station.halfWidth + margin, station.halfHeight + margin))) continue;
      const { left, top, right, bottom } = station.reach;
      const room = Math.abs(across.x) * Math.max(left, right) + Math.abs(across.y) * Math.max(top, bottom) + margin;
      const aside = dot(moved(station, from, -1), across);
      Object.assign(station, moved(station, across, (aside < 0 ? -room : room) - aside));
    }
  }
}
