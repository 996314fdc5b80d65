/** What runs in the pool's threads. The documents come from the store, and so are valid. */
import { resolveDocuments, type TimetableDocuments } from "../../scenario/resolveDocuments.js";
import type { Diagram, ViewName, ViewOptions } from "../../views/options.js";
import { renderDiagram } from "../../views/renderDiagram.js";
import { viewOf } from "../../views/viewOf.js";

export { drawConvergence } from "../../views/svg/drawConvergence.js";

export function view(documents: TimetableDocuments, name: ViewName, options: ViewOptions<ViewName>): unknown {
  return viewOf(resolveDocuments(documents), name, options);
}

export function diagram(documents: TimetableDocuments, wanted: Diagram): string {
  return renderDiagram(resolveDocuments(documents), wanted);
}
