import { parseShape } from "../common/shapeFaults.js";
import { parseScenario } from "../scenario/parseScenario.js";
import type { Imported } from "./imported.js";
import { type ImportOptions, importOptionsSchema } from "./importOptions.js";
import { onlyFile, type Source } from "./input/input.js";
import { readJson } from "./input/json.js";
import { withInput } from "./input/withInput.js";

/** Reads any format that holds a scenario, recognised by its content. Throws an `InputError` for bad input. */
export async function importScenario(source: Source, given: ImportOptions = {}): Promise<Imported> {
  const options = parseShape(importOptionsSchema, given);
  return withInput(
    source,
    async (input) => {
      const document = parseScenario(await readJson(onlyFile(input)));
      return {
        format: "SCENARIO",
        document: { ...document, name: options.name ?? document.name },
        warnings: input.warnings,
      };
    },
    options,
  );
}
