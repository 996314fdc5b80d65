/** The formats that `convert` and the API's downloads write. Those with the extension `zip` are several files. */
export const EXPORT_FORMATS = {
  scenario: { of: "scenario", extension: "json", description: "the scenario document" },
  "scenario-xlsx": { of: "scenario", extension: "xlsx", description: "the scenario as a workbook" },
  "scenario-csv": { of: "scenario", extension: "zip", description: "the scenario as CSV files" },
  pesplib: { of: "scenario", extension: "txt", description: "the network as a PESPlib file" },
  lintim: { of: "scenario", extension: "zip", description: "the network as LinTim files" },
  lp: { of: "scenario", extension: "lp", description: "the MILP as an LP file" },
  mps: { of: "scenario", extension: "mps", description: "the MILP as an MPS file" },
  timetable: { of: "timetable", extension: "json", description: "the timetable document" },
  "timetable-xlsx": { of: "timetable", extension: "xlsx", description: "the timetable as a workbook" },
  "timetable-csv": { of: "timetable", extension: "csv", description: "the timetable as a CSV file" },
  netzgrafik: { of: "timetable", extension: "json", description: "a drawing for the Netzgrafik-Editor" },
  gtfs: { of: "timetable", extension: "zip", description: "a GTFS feed" },
  railml: { of: "timetable", extension: "xml", description: "railML 2.2 infrastructure and timetable" },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export type FormatOf<Subject> = {
  [Format in ExportFormat]: (typeof EXPORT_FORMATS)[Format]["of"] extends Subject ? Format : never;
}[ExportFormat];

export function isFormatOf<Subject extends "scenario" | "timetable">(
  subject: Subject,
  format: string,
): format is FormatOf<Subject> {
  return Object.hasOwn(EXPORT_FORMATS, format) && EXPORT_FORMATS[format as ExportFormat].of === subject;
}

export function formatsOf<Subject extends "scenario" | "timetable">(subject: Subject): FormatOf<Subject>[] {
  return Object.keys(EXPORT_FORMATS).filter((format) => isFormatOf(subject, format));
}
