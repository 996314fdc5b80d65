/** What runs in the pool's threads. The documents come from the store, and so are valid. */
import { analyses, type AnalysisName } from "../../evaluation/analyses.js";
import { compare, type Comparison } from "../../evaluation/comparison/compare.js";
import type { RoutingOptions } from "../../evaluation/options.js";
import { resolveDocuments, type TimetableDocuments } from "../../scenario/resolveDocuments.js";

export function analyse(name: AnalysisName, documents: TimetableDocuments, options: unknown): unknown {
  return analyses[name].run(resolveDocuments(documents), options as never);
}

export function compareDocuments(
  before: TimetableDocuments,
  after: TimetableDocuments,
  options: RoutingOptions,
): Comparison {
  return compare(resolveDocuments(before), resolveDocuments(after), options);
}
