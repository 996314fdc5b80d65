import type { Request, Response } from "express";
import { z } from "zod";
import { InputError } from "../../common/inputError.js";
import { fields } from "../../common/shapeFaults.js";
import { type ExportFormat, formatsOf, isFormatOf } from "../../formats/exportFormats.js";
import { type ExportOptions, exportOptionsSchema } from "../../formats/exportOptions.js";
import type { Warning } from "../../formats/warning.js";
import type { Context } from "../context.js";
import { taskModule } from "../heavy/pool.js";
import { scenarioAtGiven, scenarioDocumentOf, scenarioNode } from "../scenarios/loadScenarios.js";
import { documentsOf, timetableNode } from "../timetables/loadTimetables.js";
import { fileNameOf } from "./exportLinks.js";
import type * as Tasks from "./exportTasks.js";
import { parseQuery } from "./query.js";

const tasks = taskModule<typeof Tasks>(new URL("./exportTasks.js", import.meta.url));
const scenarioQuery = fields({ revision: z.int().optional() });
/** Proxies refuse long headers. */
const MOST_HEADER_CHARACTERS = 3000;

export async function downloadScenario(request: Request, response: Response, context: Context): Promise<void> {
  const format = formatOf(request, "scenario");
  const { revision } = parseQuery(scenarioQuery, request);
  const latest = await scenarioNode.require(context, String(request.params.id));
  const scenario = await scenarioDocumentOf(context, await scenarioAtGiven(context, latest, revision, ["revision"]));
  await send(response, context, { scenario }, format, {});
}

export async function downloadTimetable(request: Request, response: Response, context: Context): Promise<void> {
  const format = formatOf(request, "timetable");
  const options = parseQuery(exportOptionsSchema, request);
  const timetable = await timetableNode.require(context, String(request.params.id));
  await send(response, context, await documentsOf(context, timetable), format, options);
}

function formatOf(request: Request, subject: "scenario" | "timetable"): ExportFormat {
  const format = String(request.params.format);
  if (isFormatOf(subject, format)) return format;
  throw InputError.of("NOT_FOUND", `A ${subject} has no such export. Give one of ${formatsOf(subject).join(", ")}.`, [
    "format",
  ]);
}

async function send(
  response: Response,
  { pool }: Context,
  documents: Tasks.Documents,
  format: ExportFormat,
  options: ExportOptions,
): Promise<void> {
  const { bytes, warnings } = await pool.run(tasks, "packExport", documents, format, options);
  if (warnings.length > 0) response.set("Taktwerk-Warnings", asHeader(warnings));
  response
    .attachment(fileNameOf(documents.scenario.name, format))
    .send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
}

/** JSON in plain ASCII, with as many warnings as fit. */
function asHeader(warnings: Warning[]): string {
  const json = JSON.stringify(warnings).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return json.length <= MOST_HEADER_CHARACTERS ? json : asHeader(warnings.slice(0, warnings.length >> 1));
}
