/** Finds a scenario's tables in a workbook, or among the files of a folder or a zip. */
import { distance } from "fastest-levenshtein";
import { InputError } from "../../common/inputError.js";
import { nearest } from "../../common/nearest.js";
import { baseName, type Input } from "../input/input.js";
import { columnKey, readTable, type Table, toTable } from "../tables/table.js";
import { listOf } from "../warning.js";
import { REQUIRED_SHEETS, SHEET_NAMES, type SheetLayout } from "./layout.js";
import { isWorkbook, readWorkbook } from "./readWorkbook.js";

/** The table of a sheet, or undefined if the input lacks it. */
export type OpenSheet = (layout: SheetLayout) => Promise<Table | undefined>;

interface Candidate {
  /** As the user knows it. */
  label: string;
  title: string;
  read(required: string[]): Promise<Table | undefined>;
}

const TABLE_FILE = /\.(csv|tsv|txt)$/i;

/** Also true of a workbook or a table that is not enough, so that the message can say what is missing. */
export function isSpreadsheet(input: Input): boolean {
  const names = tableFiles(input).map(({ title }) => sheetNamed(title));
  return isWorkbook(input) || isOpenDocument(input) || names.some((name) => REQUIRED_SHEETS.includes(name ?? ""));
}

export async function findSheets(input: Input): Promise<OpenSheet> {
  if (isOpenDocument(input)) {
    throw InputError.of("WRONG_FORMAT", `${input.name} is an OpenDocument file. Save it as xlsx.`);
  }
  const candidates = isWorkbook(input) ? await workbookSheets(input) : tableFiles(input);
  const sheets = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const name = sheetNamed(candidate.title);
    const twin = name && sheets.get(name);
    if (twin)
      throw InputError.of("AMBIGUOUS_FILE", `Both ${twin.label} and ${candidate.label} hold the ${name}. Keep one.`);
    if (name) sheets.set(name, candidate);
  }
  for (const { label, title } of candidates.filter((each) => !sheetNamed(each.title))) {
    const meant = misspelt(
      title,
      SHEET_NAMES.filter((name) => !sheets.has(name)),
    );
    if (meant)
      throw InputError.of("UNKNOWN_SHEET", `${label} is no known table. Rename it to "${meant}", or remove it.`);
    input.warnings.push({ code: "SHEET_IGNORED", message: `${label} is no table of a scenario and was left out.` });
  }
  const missing = REQUIRED_SHEETS.filter((name) => !sheets.has(name));
  if (missing.length > 0) {
    const message = `${input.name} has no table ${listOf(missing)}. A scenario needs ${listOf(REQUIRED_SHEETS)}: as sheets of one workbook, or as CSV files of these names in one folder or zip.`;
    throw InputError.of("MISSING_SHEET", message);
  }
  return async ({ name, required }) => sheets.get(name)?.read(required);
}

/** The known name that a word is all but equal to. Leaving such a table or column out would lose data silently. */
export function misspelt(word: string, known: string[]): string | undefined {
  const meant = nearest(word.slice(0, 100), known);
  if (meant === undefined) return undefined;
  const [given, wanted] = [columnKey(word), columnKey(meant)];
  return distance(given, wanted) <= Math.min(2, Math.floor(wanted.length / 3)) ? meant : undefined;
}

export function isSheetFile(name: string): boolean {
  return TABLE_FILE.test(name) && sheetNamed(titleOf(name)) !== undefined;
}

const titleOf = (fileName: string): string => baseName(fileName).replace(TABLE_FILE, "");

/** Programs that save a sheet as CSV put the workbook's name before it, as in `Network - points`. */
function sheetNamed(title: string): string | undefined {
  const keys = [title, title.slice(title.lastIndexOf("-") + 1)].map(columnKey);
  return SHEET_NAMES.find((name) => keys.includes(columnKey(name)));
}

function isOpenDocument({ kind, files }: Input): boolean {
  return kind === "zip" && ["mimetype", "content.xml"].every((part) => files.some(({ name }) => name === part));
}

function tableFiles(input: Input): Candidate[] {
  return input.files
    .filter(({ name }) => TABLE_FILE.test(name))
    .map((file) => ({
      label: file.name,
      title: titleOf(file.name),
      read: (required) => readTable(file, required),
    }));
}

async function workbookSheets(input: Input): Promise<Candidate[]> {
  return (await readWorkbook(input)).map((sheet) => {
    const label = `Sheet "${sheet.name}"`;
    return {
      label,
      title: sheet.name,
      async read(required) {
        const rows = await sheet.rows();
        return rows.length > 0 ? toTable(label, rows, required) : undefined;
      },
    };
  });
}
