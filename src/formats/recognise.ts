/** Tells the formats apart by their content. A reader is loaded only when it is needed, so that imports start quickly. */
import { InputError } from "../common/inputError.js";
import { parseScenario } from "../scenario/parseScenario.js";
import { isFeed } from "./gtfs/feedFiles.js";
import type { Reading } from "./imported.js";
import type { ImportFormat, ReaderOptions } from "./importOptions.js";
import type { Input, InputFile } from "./input/input.js";
import { readJson } from "./input/json.js";
import { peekText } from "./input/text.js";
import { isDrawing } from "./netzgrafik/drawing.js";
import { readNetzgrafik } from "./netzgrafik/readNetzgrafik.js";
import { looksLikePesplib } from "./pesplib/readPesplib.js";
import { isSpreadsheet } from "./spreadsheets/findSheets.js";
import { isTimPassLib } from "./timpasslib/readTimPassLib.js";
import { listOf } from "./warning.js";

export interface Recognised {
  format: ImportFormat;
  read: (options: ReaderOptions) => Reading | Promise<Reading>;
}

const REMEDY =
  "Give a scenario document, a Netzgrafik drawing, a GTFS zip or folder, railML 2, an xlsx workbook, or a zip or folder of CSV tables.";

export async function recognise(input: Input): Promise<Recognised> {
  if (isFeed(input)) {
    const { readGtfs } = await import("./gtfs/readGtfs.js");
    return { format: "GTFS", read: (options) => readGtfs(input, options) };
  }
  if (isTimPassLib(input))
    throw InputError.of(
      "WRONG_FORMAT",
      `${input.name} is a TimPassLib instance, which holds no scenario. Give it to solve or evaluate.`,
    );
  if (isSpreadsheet(input)) {
    const { readSpreadsheet } = await import("./spreadsheets/readSpreadsheet.js");
    return { format: "SPREADSHEET", read: async ({ name }) => ({ document: await readSpreadsheet(input, name) }) };
  }
  if (input.files.length === 1) return recogniseFile(input.files[0]);
  const names = listOf(
    input.files.map((file) => file.name),
    5,
  );
  throw InputError.of("WRONG_FORMAT", `${input.name} holds ${names}, which is no known format. ${REMEDY}`);
}

async function recogniseFile(file: InputFile): Promise<Recognised> {
  const start = (await peekText(file)).trimStart();
  if (start.startsWith("<")) {
    const { readRailml } = await import("./railml/readRailml.js");
    return { format: "RAILML", read: (options) => readRailml(file, options) };
  }
  if (looksLikePesplib(start)) {
    const message = `${file.name} looks like a PESPlib instance, which holds no scenario. Give it to solve, or convert it to lintim, lp or mps.`;
    throw InputError.of("WRONG_FORMAT", message);
  }
  if (/^[^{[]/.test(start)) {
    throw InputError.of(
      "WRONG_FORMAT",
      `${file.name} is in no known format: it starts with ${JSON.stringify(start.slice(0, 40))}. ${REMEDY}`,
    );
  }
  // A blank or binary file has no start: reading it says which it is.
  const json = await readJson(file);
  if (isDrawing(json)) return { format: "NETZGRAFIK", read: (options) => readNetzgrafik(json, options, file.warnings) };
  return { format: "SCENARIO", read: () => ({ document: parseScenario(json) }) };
}
