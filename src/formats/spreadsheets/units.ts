/** The units that headers name, as in `driving (min)`, `length [km]` or `drivingSeconds`. */
import { columnKey } from "../tables/table.js";
import type { Column, ColumnType } from "./layout.js";

/** Spellings with the unit's size in seconds or metres. The first is the one that is written. */
type Units = [spellings: string[], size: number][];

const TIME: Units = [
  [["s", "sec", "secs", "second", "seconds", "sek", "sekunden"], 1],
  [["min", "mins", "minute", "minutes", "minuten", "mmss", "mss"], 60],
  [["h", "hr", "hrs", "hour", "hours", "std", "stunden", "hmm", "hhmm", "hmmss", "hhmmss"], 3600],
];

const UNITS: Partial<Record<ColumnType, Units>> = {
  duration: TIME,
  period: TIME,
  length: [
    [["m", "meters", "metres"], 1],
    [["km", "kilometers", "kilometres"], 1000],
  ],
  percent: [[["%", "percent"], 1]],
};

export function headerOf({ header, type }: Column): string {
  const units = UNITS[type];
  return units ? `${header} (${units[0][0][0]})` : header;
}

export function unitSize(type: ColumnType, spelling: string): number | undefined {
  const plain = spelling.toLowerCase().replace(/^in |[\s.:]/g, "");
  return UNITS[type]?.find(([spellings]) => spellings.includes(plain))?.[1];
}

/** Undefined unless the header is that of the column, by its own name or by that of its field. */
export function matchHeader(column: Column, header: string): { unit: number | undefined } | undefined {
  const key = columnKey(header);
  const field = column.field.replace(/^(rules|headwaySeconds)\./, "").replace(/(Seconds|Meters|Percent)$/, "");
  for (const name of [column.header, `${column.header} time`, field].map(columnKey)) {
    if (name === "" || !key.startsWith(name)) continue;
    const unit = unitSize(column.type, key.slice(name.length));
    if (unit !== undefined) return { unit };
    if (key === name) return { unit: unitSize(column.type, /[([]([^()[\]]*)[)\]]/.exec(header)?.[1] ?? "") };
  }
  return undefined;
}
