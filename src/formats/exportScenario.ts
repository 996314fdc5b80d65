import { flatten } from "../pesp/flatten.js";
import type { Network } from "../pesp/network.js";
import type { ScenarioDocument } from "../scenario/scenarioDocument.js";
import type { FormatOf } from "./exportFormats.js";
import { writeLintim } from "./lintim/writeLintim.js";
import { type Exported, toJson } from "./output.js";
import { writePesplib } from "./pesplib/writePesplib.js";
import { scenarioSheets } from "./spreadsheets/scenarioSheets.js";
import { toCsvFile, toWorkbook } from "./spreadsheets/writeSheets.js";

export type DocumentFormat = Extract<FormatOf<"scenario">, `scenario${string}`>;

export function isDocumentFormat(format: string): format is DocumentFormat {
  return format.startsWith("scenario");
}

/** Writes a valid scenario in a format that `importScenario` reads back whole. */
export async function exportScenario(document: ScenarioDocument, format: DocumentFormat): Promise<Exported> {
  if (format === "scenario") return { content: toJson(document), warnings: [] };
  const sheets = scenarioSheets(document);
  return { content: format === "scenario-csv" ? sheets.map(toCsvFile) : await toWorkbook(sheets), warnings: [] };
}

export function exportNetwork(network: Network, format: "pesplib" | "lintim"): Exported {
  return {
    content: format === "pesplib" ? writePesplib(network) : writeLintim(network),
    warnings: flatten(network).losses.map((message) => ({ code: "RULES_LOST", message })),
  };
}
