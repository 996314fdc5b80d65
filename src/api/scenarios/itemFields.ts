import { groupBy } from "../../common/collections.js";
import type { Call, Point, Scenario } from "../../scenario/scenario.js";
import type { Resolvers } from "../generated/graphql.js";
import { itemNodes, type Kind } from "./itemNodes.js";
import { storedItem } from "./storedItems.js";

/** The fields that every item has. */
function stored(kind: Kind): { id: (item: object) => string; document: (item: object) => object } {
  return { id: (item) => itemNodes[kind].idOf(storedItem(item).key), document: (item) => storedItem(item).document };
}

const callsByPoint = new WeakMap<Scenario, Map<Point, Call[]>>();

function callsAt(point: Point): Call[] {
  const { scenario } = storedItem(point);
  if (!callsByPoint.has(scenario)) {
    const calls = scenario.itineraries.flatMap((itinerary) => itinerary.calls);
    callsByPoint.set(
      scenario,
      groupBy(calls, (call) => call.point),
    );
  }
  return callsByPoint.get(scenario)?.get(point) ?? [];
}

export const itemFields: Resolvers = {
  Point: {
    ...stored("points"),
    links: (point) => storedItem(point).scenario.links.filter(({ from, to }) => from === point || to === point),
    calls: callsAt,
  },
  Link: stored("links"),
  Line: stored("lines"),
  Itinerary: stored("itineraries"),
  Connection: stored("connections"),
  Separation: { ...stored("separations"), points: ({ departures }) => departures.map(({ point }) => point) },
  PointHeadway: stored("pointHeadways"),
  Turnaround: { ...stored("turnarounds"), maxSeconds: ({ maxSeconds }) => (maxSeconds < Infinity ? maxSeconds : null) },
  TimeWindow: stored("timeWindows"),
  Symmetry: stored("symmetries"),
  Hub: stored("hubs"),
  Demand: stored("demand"),
};
