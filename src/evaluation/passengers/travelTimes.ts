import type { Point, Scenario } from "../../scenario/scenario.js";
import type { Timetable } from "../../scenario/timetable.js";
import { findByCode } from "../../scenario/unknownCode.js";
import { expectWithin } from "../limits.js";
import type { MatrixOptions } from "../options.js";
import { Router } from "./router.js";
import { timetableGraph } from "./timetableGraph.js";

export interface TravelTimeMatrix {
  /** The codes of the destinations, in the order of each row's lists. */
  toPoints: string[];
  rows: TravelTimeRow[];
}

/** The best journey of a period to each destination. Null where there is none. */
export interface TravelTimeRow {
  fromPoint: string;
  travelSeconds: (number | null)[];
  transfers: (number | null)[];
}

/** The points at which some train stops. */
export function servedPoints({ points, itineraries }: Scenario): Point[] {
  const served = new Set(itineraries.flatMap(({ calls }) => calls.flatMap(({ stops, point }) => (stops ? point : []))));
  return points.filter((point) => served.has(point));
}

/** Between the given points, by default all at which some train stops. A point that is given twice counts once. */
export function travelTimes(timetable: Timetable, options: MatrixOptions): TravelTimeMatrix {
  const { scenario } = timetable;
  const [origins, destinations] = (["from", "to"] as const).map((end) => {
    const given = options[end]?.map((code, index) => findByCode(scenario.points, "point", code, [end, index]));
    return [...new Set(given ?? servedPoints(scenario))];
  });
  const cells = origins.length * destinations.length;
  expectWithin("matrixCells", cells, "travel times", "Ask for fewer origins or destinations.");
  const graph = timetableGraph(timetable, origins.length);
  const router = new Router(graph, options.transferPenaltySeconds);
  const rows = origins.map((origin) => {
    router.search(graph.departuresAt[origin.index]);
    const routes = destinations.map((to) => (to === origin ? { duration: 0, transfers: 0 } : router.routeTo(to.index)));
    return {
      fromPoint: origin.code,
      travelSeconds: routes.map((route) => route?.duration ?? null),
      transfers: routes.map((route) => route?.transfers ?? null),
    };
  });
  return { toPoints: destinations.map(({ code }) => code), rows };
}
