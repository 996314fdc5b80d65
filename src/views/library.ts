/** The views as the package offers them. Each function throws an `InputError` for bad documents or options. */
import { openDocuments } from "../evaluation/library.js";
import type { TimetableDocuments } from "../scenario/resolveDocuments.js";
import type { Diagram, ViewName, ViewOptions } from "./options.js";
import { renderDiagram } from "./renderDiagram.js";
import { type View, viewOf } from "./viewOf.js";

export type { Diagram };

/** The data of a netgraph, a graphical or commercial timetable, a departure board or a station's occupation. */
export function viewTimetable<Name extends ViewName>(
  documents: TimetableDocuments,
  name: Name,
  options: ViewOptions<Name>,
): View<Name> {
  return viewOf(openDocuments(documents), name, options);
}

/** A diagram as a standalone SVG document. */
export function drawTimetable(documents: TimetableDocuments, diagram: Diagram): string {
  return renderDiagram(openDocuments(documents), diagram);
}
