import type { ScenarioDocument } from "../scenario/scenarioDocument.js";
import type { TimetableDocument } from "../scenario/timetableDocument.js";
import type { ImportFormat } from "./importOptions.js";
import type { Warning } from "./warning.js";

/** What a format's reader makes of an input. All of it is plain data. */
export interface Reading {
  document: ScenarioDocument;
  /** The times that the input gives: the drawn ones, or today's. */
  timetable?: TimetableDocument;
  report?: ImportReport;
}

export interface Imported extends Reading {
  format: ImportFormat;
  warnings: Warning[];
}

/** What became of the trains of one day. Each is in exactly one group. */
export interface ImportReport {
  /** As YYYY-MM-DD, if the input has a calendar. */
  date?: string;
  trainCount: number;
  keptCount: number;
  mergedCount: number;
  leftOutCount: number;
  groups: TrainGroupReport[];
}

export interface TrainGroupReport {
  fate: "KEPT" | "MERGED" | "LEFT_OUT";
  reason: string;
  route: string;
  /** The code of the line that stands for these trains, unless they were left out. */
  line?: string;
  /** Their identifiers in the input. */
  trains: string[];
}
