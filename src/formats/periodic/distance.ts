import type { PointDocument } from "../../scenario/scenarioDocument.js";

const METERS_PER_DEGREE = 111_195;

/** As the crow flies, on a flat map, or NaN without coordinates. */
export function distanceMeters(a: PointDocument, b: PointDocument): number {
  const [north, east] = [(b.latitude ?? NaN) - (a.latitude ?? NaN), (b.longitude ?? NaN) - (a.longitude ?? NaN)];
  const narrowing = Math.cos((((a.latitude ?? NaN) + north / 2) * Math.PI) / 180);
  return METERS_PER_DEGREE * Math.hypot(north, east * narrowing);
}
