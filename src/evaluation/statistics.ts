/** Summaries for reports. Each is null where there is nothing to summarise. */
import { sum } from "../common/arithmetic.js";

/** To 0.001, which keeps binary noise out of reports. */
export function rounded(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}

export function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : rounded(part / whole);
}

export function mean(values: number[]): number | null {
  return ratio(sum(values), values.length);
}

export function least(values: number[]): number | null {
  return values.length === 0 ? null : values.reduce((a, b) => Math.min(a, b));
}

export function most(values: number[]): number | null {
  return values.length === 0 ? null : values.reduce((a, b) => Math.max(a, b));
}

export function percent(part: number, whole: number): number | null {
  return ratio(100 * part, whole);
}
