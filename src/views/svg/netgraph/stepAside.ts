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
    const width = widthOf(bundle);
    for (const station of stations) {
      const fromStart = moved(station, from, -1);
      const progress = dot(fromStart, along);
      if (
        station === from ||
        station === to ||
        progress <= 0 ||
        progress >= distance(from, to) ||
        weights.get(station)! > width
      )
        continue;
      if (!crosses(from, to, boxAround(station, station.halfWidth + width / 2, station.halfHeight + width / 2)))
        continue;
      const { left, top, right, bottom } = station.reach;
      const room = Math.abs(across.x) * Math.max(left, right) + Math.abs(across.y) * Math.max(top, bottom) + width / 2;
      const aside = dot(fromStart, across);
      Object.assign(station, moved(station, across, (aside < 0 ? -room : room) - aside));
    }
  }
}
