/** Separated text to rows, whatever its separator. */
import Papa from "papaparse";
import { groupBy } from "../../common/collections.js";
import { InputError } from "../../common/inputError.js";
import type { InputFile } from "../input/input.js";
import { expectSize, LIMITS } from "../input/limits.js";
import { streamText } from "../input/text.js";

/** Cells are trimmed. `number` counts from 1 and includes the empty rows, as a spreadsheet does. */
export interface Row {
  number: number;
  cells: string[];
}

const SEPARATORS = [";", "\t", ",", "|"];
const SAMPLE_CHARACTERS = 16_384;
/** What `toCsv` puts before text that would turn into a formula. */
const FORMULA_GUARD = /^'+[=+\-@\t\r]/;

/** The rows that are not empty, in batches. `isHeader` helps to tell the separator. */
export async function* streamRows(file: InputFile, isHeader?: (cells: string[]) => boolean): AsyncGenerator<Row[]> {
  let separator: string | undefined;
  let pending = "";
  let count = 0;

  function take(last: boolean): Row[] {
    if (separator === undefined) {
      const declared = /^"?sep=(.)"?\n/i.exec(pending);
      if (declared) pending = pending.slice(declared[0].length);
      separator = declared?.[1] ?? detectSeparator(pending.slice(0, SAMPLE_CHARACTERS), isHeader);
    }
    const { data, errors, meta } = parse(pending, separator, last);
    const broken = errors.find(({ row = 0 }) => row < data.length);
    if (broken) throw brokenQuotes(file, count + (broken.row ?? 0) + 1);
    pending = pending.slice(meta.cursor);
    if (pending.length > LIMITS.rowCharacters) throw endlessRow(file, count + data.length + 1);
    const rows: Row[] = [];
    for (const cells of data) {
      count++;
      if (tidyCells(cells)) rows.push({ number: count, cells });
    }
    return rows;
  }

  for await (const text of streamText(file)) {
    pending += text;
    if (pending.length >= SAMPLE_CHARACTERS) yield take(false);
  }
  yield take(true);
}

export async function readRows(file: InputFile, isHeader?: (cells: string[]) => boolean): Promise<Row[]> {
  expectSize(file.name, file.size, LIMITS.wholeFileBytes);
  const batches: Row[][] = [];
  for await (const batch of streamRows(file, isHeader)) batches.push(batch);
  return batches.flat();
}

/** Unless the text is the last piece, its unfinished row is left, and `meta.cursor` says where that starts. */
function parse(text: string, delimiter: string, last: boolean): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, !last) as Papa.ParseResult<string[]>;
}

/** Tidies in place, and says whether any cell is filled. */
function tidyCells(cells: string[]): boolean {
  let filled = false;
  for (let index = 0; index < cells.length; index++) {
    const given = cells[index];
    if (given === "") continue;
    let cell = given.trim();
    // After a separator and a space, the parser takes quotes for text.
    if (given[0] === " " && /^".*"$/.test(cell)) cell = cell.slice(1, -1).replaceAll('""', '"').trim();
    if (cell[0] === "'" && FORMULA_GUARD.test(cell)) cell = cell.slice(1);
    cells[index] = cell;
    filled ||= cell !== "";
  }
  return filled;
}

/** The separator that gives a header, or else the one that cuts the most rows into equally many cells. */
function detectSeparator(sample: string, isHeader?: (cells: string[]) => boolean): string {
  const scores = SEPARATORS.map((separator) => {
    const rows = parse(sample, separator, true).data.filter((cells) => cells.length > 1 && tidyCells(cells));
    const alike = [...groupBy(rows, (cells) => cells.length).values()].map((group) => group.length);
    return Math.max(0, ...alike) + (isHeader && rows.some(isHeader) ? SAMPLE_CHARACTERS : 0);
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

function brokenQuotes(file: InputFile, row: number): InputError {
  const message = `${file.name}, row ${row}: a quoted cell is not closed. Close it, and double each quote inside it; or, if the file is cut off, copy it again.`;
  return InputError.of("INVALID_TABLE", message);
}

function endlessRow(file: InputFile, row: number): InputError {
  const message = `${file.name}, row ${row}: the row is longer than the limit of ${LIMITS.rowCharacters} characters. Look for a quote that is not closed.`;
  return InputError.of("INPUT_TOO_LARGE", message);
}
