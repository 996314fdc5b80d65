import { applyEdits } from "../../scenario/editing/applyEdits.js";
import { type Revised, reviseScenario, type RevisionRequest } from "../../store/scenarios/reviseScenario.js";
import type { Context } from "../context.js";
import type { Step } from "./editInputs.js";

export interface Guarded {
  expectedRevision?: number | null;
}

export function revisionRequest(
  { caller, settings }: Context,
  scenarioId: string,
  { expectedRevision }: Guarded,
): RevisionRequest {
  return { scenarioId, expectedRevision, author: caller.name, maxItems: settings.maxScenarioItems };
}

/** Applies edits to whatever the latest revision is when their turn comes. */
export function applyStep(context: Context, scenarioId: string, guard: Guarded, step: Step): Promise<Revised> {
  const { edits, labels, summary } = step;
  return reviseScenario(context.database, revisionRequest(context, scenarioId, guard), (items, { nextItemId }) => ({
    items: edits.length > 0 ? applyEdits(items, edits, nextItemId) : items,
    labels,
    summary,
  }));
}
