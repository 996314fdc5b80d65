/**
 * The rows of an xlsx workbook, through the shared zip and XML readers and within their limits. The small xlsx libraries
 * hide number formats and read an error cell as an empty one: a typed 2:30, a 9% or a #REF! would be misread.
 */
import { posix } from "node:path";
import { InputError } from "../../common/inputError.js";
import type { Input, InputFile } from "../input/input.js";
import { expectSize, LIMITS } from "../input/limits.js";
import { streamXml } from "../input/xml.js";
import type { Row } from "../tables/rows.js";
import { builtInFormat, showCell, type StoredCell } from "./workbookCells.js";

/** What a workbook knows about the cells of a row, by their indexes. */
export interface SheetRow extends Row {
  numbers?: Set<number>;
  problems?: Map<number, string>;
}

export interface WorkbookSheet {
  name: string;
  rows(): Promise<SheetRow[]>;
}

const WORKBOOK = "xl/workbook.xml";
/** Cells further to the right are left alone. */
const MOST_COLUMNS = 200;
/** With the empty ones between them, which cost memory but no bytes of the file. */
const MOST_CELLS = 10_000_000;

export function isWorkbook(input: Input): boolean {
  return input.files.some(({ name }) => name === WORKBOOK);
}

export async function readWorkbook(input: Input): Promise<WorkbookSheet[]> {
  function part(path: string): InputFile {
    const file = input.files.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    if (!file) throw InputError.of("DAMAGED_FILE", `${input.name} lacks its part ${path}. Save the workbook again.`);
    expectSize(`${input.name}, unpacked,`, file.size, LIMITS.workbookPartBytes);
    return file;
  }
  const relations = await attributesOf(part("xl/_rels/workbook.xml.rels"), "Relationship");
  const related = (wanted: (relation: Attributes) => boolean): InputFile | undefined => {
    const target = relations.find(wanted)?.Target;
    return target === undefined ? undefined : part(posix.resolve("/xl", target).slice(1));
  };
  const strings = await readSharedStrings(related(({ Type = "" }) => Type.endsWith("/sharedStrings")));
  const formats = await readFormats(related(({ Type = "" }) => Type.endsWith("/styles")));
  return (await attributesOf(part(WORKBOOK), "sheet")).map(({ name = "", id }) => ({
    name,
    rows: () => readSheet(related(({ Id }) => Id === id) ?? part(`for the sheet ${name}`), strings, formats),
  }));
}

type Attributes = Record<string, string | undefined>;

async function attributesOf(file: InputFile, element: string): Promise<Attributes[]> {
  const found: Attributes[] = [];
  await streamXml(file, { open: (name, attributes) => name === element && found.push(attributes) });
  return found;
}

async function readSharedStrings(file: InputFile | undefined): Promise<string[]> {
  const strings: string[] = [];
  let isPhonetic = false;
  if (!file) return strings;
  await streamXml(file, {
    open(name) {
      if (name === "si") strings.push("");
      if (name === "si" || name === "rPh") isPhonetic = name === "rPh";
    },
    close(name, text) {
      if (name === "t" && !isPhonetic) strings[strings.length - 1] += text;
    },
  });
  return strings;
}

/** The number format of each cell style. */
async function readFormats(file: InputFile | undefined): Promise<string[]> {
  const custom = new Map<string, string | undefined>();
  const formats: string[] = [];
  let inCellStyles = false;
  if (!file) return formats;
  await streamXml(file, {
    open(name, { numFmtId = "0", formatCode }) {
      if (name === "numFmt") custom.set(numFmtId, formatCode?.slice(0, 255));
      if (name === "cellXfs") inCellStyles = true;
      if (name === "xf" && inCellStyles) formats.push(custom.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
    close: (name) => name === "cellXfs" && (inCellStyles = false),
  });
  return formats;
}

async function readSheet(file: InputFile, strings: string[], formats: string[]): Promise<SheetRow[]> {
  const rows: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: [] };
  let column = -1;
  let width = 0;
  let cell: StoredCell = { format: "", hasFormula: false };

  function addCell(): void {
    const shown = showCell(cell, strings);
    const text = "problem" in shown ? "?" : shown.text;
    if (text === "" || column >= MOST_COLUMNS) return;
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = text;
    if ("problem" in shown) (row.problems ??= new Map()).set(column, shown.problem);
    else if (shown.isNumber) (row.numbers ??= new Set()).add(column);
  }

  await streamXml(file, {
    open(name, { r: address, t: type, s: style = "0" }) {
      if (name === "row") [row, column] = [{ number: Number(address ?? row.number + 1), cells: [] }, -1];
      if (name === "f") cell.hasFormula = true;
      if (name !== "c") return;
      column = address ? columnIndex(address) : column + 1;
      cell = { type, format: formats[Number(style)] ?? "", hasFormula: false };
    },
    close(name, text) {
      if (name === "v" || name === "t") cell.value = (cell.value ?? "") + text;
      if (name === "c") addCell();
      if (name !== "row" || row.cells.length === 0) return;
      width = Math.max(width, row.cells.length);
      if (rows.push(row) * width <= MOST_CELLS) return;
      const message = `A sheet spans more than the limit of ${MOST_CELLS} cells. Remove what stands beside its table.`;
      throw InputError.of("INPUT_TOO_LARGE", message);
    },
  });
  // A note to the right of a table is no cell that has slipped, as it would be in CSV.
  for (const { cells } of rows) while (cells.length < width) cells.push("");
  return rows;
}

/** 0 for `A7`, 26 for `AA7`. */
function columnIndex(address: string): number {
  return [...address.replace(/\d+$/, "")].reduce((index, letter) => index * 26 + parseInt(letter, 36) - 9, 0) - 1;
}
