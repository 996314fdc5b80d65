import { range } from "../../common/collections.js";
import type { TimeSpan } from "../timeSpan.js";

const ROUND_STEPS = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** Round times within the span, its end included, at least `leastSeconds` apart. */
export function timeTicks({ fromSeconds, toSeconds }: TimeSpan, leastSeconds: number): number[] {
  const step = ROUND_STEPS.find((seconds) => seconds >= leastSeconds) ?? 86_400;
  const first = Math.ceil(fromSeconds / step);
  return range(Math.floor(toSeconds / step) - first + 1).map((index) => (first + index) * step);
}
