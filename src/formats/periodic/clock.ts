/** Times of a day of service as H:MM:SS, which may pass 24:00. */
import { twoDigits } from "../../common/clock.js";

const CLOCK = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;

export function parseClock(text: string): number | undefined {
  const parts = CLOCK.exec(text);
  return parts ? Number(parts[1]) * 3600 + Number(parts[2]) * 60 + Math.round(Number(parts[3] ?? 0)) : undefined;
}

export function formatClock(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map(twoDigits).join(":");
}
