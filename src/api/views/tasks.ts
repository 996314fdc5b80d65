/** What runs in the pool's threads. The documents come from the store, and so are valid. */
import { resolveScenario } from "../../scenario/resolveScenario.js";
import { resolveTimetable, type Timetable } from "../../scenario/timetable.js";
import type { Diagram, ViewName, ViewOptions } from "../../views/options.js";
import { renderDiagram } from "../../views/renderDiagram.js";
import { viewOf } from "../../views/viewOf.js";
import type { Documents } from "../timetables/loadTimetables.js";

export { drawConvergence } from "../../views/svg/drawConvergence.js";

const resolve = ({ scenario, timetable }: Documents): Timetable =>
  resolveTimetable(resolveScenario(scenario), timetable);

export function view(documents: Documents, name: ViewName, options: ViewOptions<ViewName>): unknown {
  return viewOf(resolve(documents), name, options);
}

export function diagram(documents: Documents, wanted: Diagram): string {
  return renderDiagram(resolve(documents), wanted);
}
