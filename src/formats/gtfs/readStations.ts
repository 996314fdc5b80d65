import { groupBy } from "../../common/collections.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";
import { uniqueCodes } from "../inference/uniqueCodes.js";
import type { Input } from "../input/input.js";
import { distanceMeters } from "../periodic/distance.js";
import { listOf } from "../warning.js";
import { requiredTable } from "./feedFiles.js";
import { readFeedTable } from "./feedTable.js";

export interface Stations {
  points: PointDocument[];
  /** For each stop, platform and station, the index of its point. */
  byStop: Map<string, number>;
}

/** Stops of one name that are this close are platforms of one station. */
const STATION_METERS = 500;

/** One point for each station. Platforms find theirs by `parent_station`, or else by name and place. */
export async function readStations(input: Input): Promise<Stations> {
  const stops = new Map<string, { point: PointDocument; parent: string }>();
  await readFeedTable(requiredTable(input, "stops"), ["stop_id"], (columns) => {
    const [id, name, parent] = [
      columns.key("stop_id", stops),
      columns.text("stop_name"),
      columns.text("parent_station"),
    ];
    const [lat, lon] = [columns.degrees("stop_lat", 90), columns.degrees("stop_lon", 180)];
    return (row) => {
      const [code, latitude, longitude] = [id(row), lat(row), lon(row)];
      const point = {
        code,
        ...(name(row) && { name: name(row) }),
        ...(!Number.isNaN(latitude + longitude) && { latitude, longitude }),
      };
      stops.set(code, { point, parent: parent(row) });
    };
  });

  const points: PointDocument[] = [];
  const byStop = new Map<string, number>();
  const joined = new Set<string>();
  const codeFor = uniqueCodes();
  const outermost = [...stops.values()].filter(({ parent }) => !stops.has(parent)).map(({ point }) => point);
  for (const [name, namesakes] of groupBy(outermost, (point) => point.name)) {
    const first = points.length;
    for (const stop of namesakes) {
      const near =
        name === undefined
          ? -1
          : points.slice(first).findIndex((point) => distanceMeters(point, stop) <= STATION_METERS);
      if (near >= 0) joined.add(name ?? "");
      byStop.set(stop.code, near >= 0 ? first + near : points.push({ ...stop, code: codeFor(stop.code) }) - 1);
    }
  }
  for (const [id, { point, parent }] of stops) {
    if (byStop.has(id)) continue;
    // A boarding area lies on a platform, which lies in a station.
    const station = byStop.get(parent) ?? byStop.get(stops.get(parent)?.parent ?? "");
    byStop.set(id, station ?? points.push({ ...point, code: codeFor(id) }) - 1);
  }
  if (joined.size > 0) {
    input.warnings.push({
      code: "STOPS_JOINED",
      message: `Stops of one name within ${STATION_METERS} m became one point: ${listOf(joined, 5)}.`,
    });
  }
  return { points, byStop };
}
