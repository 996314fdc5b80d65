import { EXPORT_FORMATS, type ExportFormat, formatsOf } from "../../formats/exportFormats.js";
import type { Scenario, Timetable } from "../../store/generated/client.js";
import type { Context } from "../context.js";
import type { Export } from "../generated/graphql.js";
import { scenarioAt, scenarioNode } from "../scenarios/loadScenarios.js";
import { timetableNode } from "../timetables/loadTimetables.js";

export function fileNameOf(scenarioName: string, format: ExportFormat): string {
  const stem = [...scenarioName.replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 60).join("").replace(/^-|-$/g, "");
  return `${stem || "taktwerk"}-${format.split("-")[0]}.${EXPORT_FORMATS[format].extension}`;
}

function link(scenarioName: string, format: ExportFormat, url: string): Export {
  return { format, description: EXPORT_FORMATS[format].description, fileName: fileNameOf(scenarioName, format), url };
}

export function scenarioExports({ id, name, revision }: Scenario): Export[] {
  return formatsOf("scenario").map((format) =>
    link(name, format, `/scenarios/${scenarioNode.idOf(id)}/exports/${format}?revision=${revision}`),
  );
}

export async function timetableExports(
  context: Context,
  { id, scenarioId, scenarioRevision }: Timetable,
): Promise<Export[]> {
  const { name } = await scenarioAt(context, scenarioId, scenarioRevision);
  return formatsOf("timetable").map((format) =>
    link(name, format, `/timetables/${timetableNode.idOf(id)}/exports/${format}`),
  );
}
