/** Between a trainrun's category and name and a line's code. The editor shows the category before the name. */
import type { Line } from "../../scenario/scenario.js";
import type { LineDocument } from "../../scenario/scenarioDocument.js";
import type { Trainrun, TrainrunCategory } from "./drawing.js";

/** The editor's classes of dwell times for international, intercity and interregional trains. */
export const FAST_CLASSES = ["HaltezeitIPV", "HaltezeitA", "HaltezeitB"];

export const shortNameOf = (category?: TrainrunCategory): string => category?.shortName?.trim() ?? "";

export function lineNames(
  trainrun: Trainrun,
  category?: TrainrunCategory,
): Pick<LineDocument, "code" | "name" | "trainType"> {
  const trainType = shortNameOf(category);
  const title = trainrun.name?.trim() ?? "";
  const code = (/^\D/.test(title) ? title : trainType + title) || `Trainrun ${trainrun.id}`;
  const name = title.startsWith(trainType) ? code : `${trainType} ${title}`.trim();
  return { code, name, ...(trainType && { trainType }) };
}

/** The drawn name, unless the line has been renamed since. */
export function trainrunName({ code, trainType = "" }: Line, category: TrainrunCategory, kept?: Trainrun): string {
  if (kept && stemsFrom(code, lineNames(kept, category).code)) return kept.name ?? "";
  const number = code.slice(trainType.length);
  return code.startsWith(trainType) && /^\d/.test(number) ? number : code;
}

/** Whether a code is the drawn one, perhaps numbered because that was taken. */
export function stemsFrom(code: string, drawn: string): boolean {
  return code === drawn || code.replace(/-\d+$/, "") === drawn;
}
