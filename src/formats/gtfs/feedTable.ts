/** The tables of a feed, read by column name, with faults that name the file, the row and the column. */
import { InputError } from "../../common/inputError.js";
import type { InputFile } from "../input/input.js";
import { parseDay } from "../periodic/calendar.js";
import { parseClock } from "../periodic/clock.js";
import { NO_TIME } from "../periodic/day.js";
import { mayBeThousands, parseNumber } from "../tables/parseNumber.js";
import type { Row } from "../tables/rows.js";
import { cellFault, type Header, streamTable } from "../tables/table.js";

/** Reads one column of a row. */
export type Column<Value> = (row: Row) => Value;

const MOST_REMEMBERED = 2 ** 18;

class Columns {
  constructor(private readonly header: Header) {}

  /** Empty if the table has no such column. */
  text(name: string): Column<string> {
    const index = this.header.indexOf(name);
    return index < 0 ? () => "" : (row) => row.cells[index] ?? "";
  }

  /** `parse` gives `undefined` for a value that is not what `remedy` asks for. */
  parsed<Value>(name: string, parse: (text: string) => Value | undefined, remedy: string): Column<Value> {
    const index = this.header.indexOf(name);
    return (row) => {
      const text = index < 0 ? "" : (row.cells[index] ?? "");
      const value = parse(text);
      if (value !== undefined) return value;
      const found = text === "" ? "It is empty." : `Found ${JSON.stringify(text.slice(0, 60))}.`;
      throw new InputError([cellFault(this.header, row, name, `${found} ${remedy}`)]);
    };
  }

  /** An id that no other row has. */
  key(name: string, taken: { has(id: string): boolean }): Column<string> {
    return this.parsed(name, (id) => (id === "" || taken.has(id) ? undefined : id), "Give each row an id of its own.");
  }

  reference<Item>(name: string, items: Map<string, Item>, file: string): Column<Item> {
    return this.parsed(name, (id) => items.get(id), `Give an id that ${file} has.`);
  }

  wholeNumber(name: string, ifEmpty?: number, least = 0): Column<number> {
    const parse = (text: string): number | undefined => {
      if (text === "") return ifEmpty;
      const value = mayBeThousands(text) ? NaN : (parseNumber(text) ?? NaN);
      return Number.isInteger(value) && value >= least && value < 2 ** 31 ? value : undefined;
    };
    if (ifEmpty !== undefined && this.header.indexOf(name) < 0) return () => ifEmpty;
    return this.parsed(name, remembering(parse), `Give a whole number of at least ${least}.`);
  }

  /** What one of a few numbers stands for. */
  choice<Value>(name: string, meanings: Record<number, Value | undefined>, remedy: string): Column<Value> {
    const number = remembering(parseNumber);
    return this.parsed(name, (text) => meanings[number(text) ?? NaN], remedy);
  }

  /** NaN if it is empty. */
  degrees(name: string, most: number): Column<number> {
    const parse = (text: string): number | undefined => {
      const value = parseNumber(text);
      return text === "" ? NaN : Math.abs(value ?? Infinity) <= most ? value : undefined;
    };
    return this.parsed(name, parse, `Give degrees between -${most} and ${most}.`);
  }

  day(name: string): Column<number> {
    return this.parsed(
      name,
      remembering((text) => parseDay(text.replace(/\.0+$/, ""))),
      "Give a date as YYYYMMDD.",
    );
  }

  time(name: string, { optional = false } = {}): Column<number> {
    const parse = (text: string): number | undefined => (optional && text === "" ? NO_TIME : parseClock(text));
    return this.parsed(name, remembering(parse), "Give a time as HH:MM:SS.");
  }
}

/** Millions of rows share a few thousand dates, times and numbers. */
function remembering(parse: (text: string) => number | undefined): (text: string) => number | undefined {
  const known = new Map<string, number | undefined>();
  return (text) => {
    let value = known.get(text);
    if (value !== undefined) return value;
    value = parse(text);
    if (known.size < MOST_REMEMBERED) known.set(text, value);
    return value;
  };
}

/** Streams a table, if it is there. */
export async function readFeedTable(
  file: InputFile | undefined,
  required: string[],
  start: (columns: Columns) => (row: Row) => void,
): Promise<void> {
  if (file) await streamTable(file, required, (header) => start(new Columns(header)));
}

/** A cell is a slice of a large piece of its file, which would stay in memory for as long as the cell is kept. */
export function detached(cell: string): string {
  // V8 copies shorter slices by itself.
  return cell.length < 13 ? cell : Buffer.from(cell).toString();
}
