/** What runs in the pool's threads. The documents come from the store, and so are valid. */
import { analyses, type AnalysisName } from "../../evaluation/analyses.js";
import { compare, type Comparison } from "../../evaluation/comparison/compare.js";
import type { TimetableDocuments } from "../../evaluation/library.js";
import type { RoutingOptions } from "../../evaluation/options.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import { resolveTimetable, type Timetable } from "../../scenario/timetable.js";

function resolve({ scenario, timetable }: TimetableDocuments): Timetable {
  return resolveTimetable(resolveScenario(scenario), timetable);
}

export function analyse(name: AnalysisName, documents: TimetableDocuments, options: unknown): unknown {
  return analyses[name].run(resolve(documents), options as never);
}

export function compareDocuments(
  before: TimetableDocuments,
  after: TimetableDocuments,
  options: RoutingOptions,
): Comparison {
  return compare(resolve(before), resolve(after), options);
}
