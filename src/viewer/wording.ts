type Figure = number | null | undefined;

export function number(value: Figure, unit = "", decimals = 1): string {
  if (value == null) return "–";
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) + unit;
}

export const minutes = (seconds: Figure): string => number(seconds == null ? null : seconds / 60, " min");

/** `NO_CROSSING` becomes `No crossing`. */
export const words = (name: string): string => name[0] + name.slice(1).toLowerCase().replaceAll("_", " ");

export const dateTime = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: "short", timeStyle: "medium" });

export function timetableName(timetable: { name?: string | null; origin: string; createdAt: string }): string {
  return timetable.name ?? `${words(timetable.origin)} ${dateTime(timetable.createdAt)}`;
}
