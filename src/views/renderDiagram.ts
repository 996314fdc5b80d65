import type { Timetable } from "../scenario/timetable.js";
import { graphicalTimetable } from "./graphicalTimetable.js";
import { netgraph } from "./netgraph/netgraph.js";
import { type Diagram, parseDiagram } from "./options.js";
import { stationOccupation } from "./stationOccupation.js";
import { drawClock } from "./svg/drawClock.js";
import { drawGraphicalTimetable } from "./svg/drawGraphicalTimetable.js";
import { drawOccupation } from "./svg/drawOccupation.js";
import { paletteOf } from "./svg/lineStyle.js";
import { drawNetgraph } from "./svg/netgraph/drawNetgraph.js";

/** A diagram of the timetable as a standalone SVG document. */
export function renderDiagram(timetable: Timetable, given: Diagram): string {
  const diagram = parseDiagram(given);
  const look = { scenarioName: timetable.scenario.name, palette: paletteOf(timetable.scenario.lines) };
  switch (diagram.kind) {
    case "netgraph":
      return drawNetgraph(netgraph(timetable, diagram), look);
    case "graphical":
      return drawGraphicalTimetable(graphicalTimetable(timetable, diagram), look);
    case "occupation":
      return drawOccupation(stationOccupation(timetable, diagram), look);
    case "clock":
      return drawClock(stationOccupation(timetable, diagram), look);
  }
}
