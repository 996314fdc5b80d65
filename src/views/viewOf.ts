import { parseShape } from "../common/shapeFaults.js";
import type { Timetable } from "../scenario/timetable.js";
import { commercialTimetable } from "./commercialTimetable.js";
import { departureBoard } from "./departureBoard.js";
import { graphicalTimetable } from "./graphicalTimetable.js";
import { netgraph } from "./netgraph/netgraph.js";
import { optionSchemas, type ViewName, type ViewOptions } from "./options.js";
import { stationOccupation } from "./stationOccupation.js";

const views = { netgraph, graphicalTimetable, commercialTimetable, departureBoard, stationOccupation };

export type View<Name extends ViewName> = ReturnType<(typeof views)[Name]>;

/** The data of a view. Throws an `InputError` for bad options. */
export function viewOf<Name extends ViewName>(
  timetable: Timetable,
  name: Name,
  options: ViewOptions<Name>,
): View<Name> {
  return views[name](timetable, parseShape<unknown>(optionSchemas[name], options) as never) as View<Name>;
}
