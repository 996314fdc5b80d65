import { InputError } from "../common/inputError.js";
import { parseShape } from "../common/shapeFaults.js";
import { parseScenario } from "../scenario/parseScenario.js";
import { isFeed } from "./gtfs/feedFiles.js";
import { readGtfs } from "./gtfs/readGtfs.js";
import type { Imported, Reading } from "./imported.js";
import { type ImportFormat, type ImportOptions, importOptionsSchema } from "./importOptions.js";
import { type Input, onlyFile, type Source } from "./input/input.js";
import { readJson } from "./input/json.js";
import { withInput } from "./input/withInput.js";
import { isDrawing } from "./netzgrafik/drawing.js";
import { readNetzgrafik } from "./netzgrafik/readNetzgrafik.js";

interface Recognised {
  format: ImportFormat;
  read(options: ImportOptions & { name: string }): Reading | Promise<Reading>;
}

/** Reads any format that holds a scenario, recognised by its content. Throws an `InputError` for bad input. */
export async function importScenario(source: Source, given: ImportOptions = {}): Promise<Imported> {
  const options = parseShape(importOptionsSchema, given);
  return withInput(
    source,
    async (input) => {
      const { format, read } = await recognise(input);
      if (options.format && options.format !== format) {
        throw InputError.of(
          "WRONG_FORMAT",
          `${input.name} is in the format ${format}, not ${options.format}. Correct the format, or leave it out.`,
          ["format"],
        );
      }
      const reading = await read({ ...options, name: options.name ?? input.name.replace(/(?<=.)\.\w+$/, "") });
      const document = { ...reading.document, name: options.name ?? reading.document.name };
      return { ...reading, format, document, warnings: input.warnings };
    },
    options,
  );
}

async function recognise(input: Input): Promise<Recognised> {
  if (isFeed(input)) return { format: "GTFS", read: (options) => readGtfs(input, options) };
  const json = await readJson(onlyFile(input));
  if (isDrawing(json))
    return { format: "NETZGRAFIK", read: (options) => readNetzgrafik(json, options, input.warnings) };
  return { format: "SCENARIO", read: () => ({ document: parseScenario(json) }) };
}
