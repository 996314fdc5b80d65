/** Times as a planner reads them. */
import { twoDigits } from "../common/clock.js";

/** As in `45 s`, `3 min` or `2 min 30 s`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(Math.abs(seconds) * 10) / 10;
  const [minutes, rest] = [Math.floor(whole / 60), Math.round((whole % 60) * 10) / 10];
  const parts = [minutes > 0 && `${minutes} min`, (rest > 0 || minutes === 0) && `${rest} s`];
  return (seconds < 0 && whole > 0 ? "-" : "") + parts.filter(Boolean).join(" ");
}

/** Minutes and seconds from the start of a period, as in `07:30` or `95:00`. */
export function formatMinute(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  return `${seconds < 0 ? "-" : ""}${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole % 60)}`;
}
