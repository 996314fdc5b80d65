import { sum } from "../common/arithmetic.js";
import { DEFAULTS, withDefaults } from "./defaults.js";
import type { EventKind } from "./documentValues.js";
import type { Call, CallEvent, EventWindow, Hub, Itinerary, Line, Point, Rules, Scenario } from "./scenario.js";
import { callsWith } from "./scenario.js";
import type { EventRef, Ref, ScenarioDocument } from "./scenarioDocument.js";

type Requirements = Pick<
  Scenario,
  "connections" | "separations" | "pointHeadways" | "turnarounds" | "timeWindows" | "symmetries" | "hubs" | "demand"
>;

interface ResolvedSoFar {
  periodSeconds: number;
  rules: Rules;
  point: (code: string) => Point;
  line: (code: string) => Line;
}

/** Resolves the optional sections of a scenario, which refer to its lines and their calls. */
export function resolveRequirements(document: ScenarioDocument, resolved: ResolvedSoFar): Requirements {
  const { periodSeconds, rules, point, line } = resolved;
  const itinerary = (ref: Ref): Itinerary =>
    line(ref.line).itineraries.filter((it) => it.direction === ref.direction)[0];
  const call = (ref: Ref, at: string, event: EventKind): Call =>
    callsWith(itinerary(ref).calls, event).filter((each) => each.point.code === at)[(ref.visit ?? 1) - 1];
  const callEvent = (ref: EventRef, at: string): CallEvent => ({ call: call(ref, at, ref.event), event: ref.event });

  return {
    connections: (document.connections ?? []).map((given, index) => {
      const { priority, maxSeconds } = withDefaults(DEFAULTS.connection, given);
      return {
        index,
        point: point(given.point),
        from: call(given.from, given.point, "ARRIVAL"),
        to: call(given.to, given.point, "DEPARTURE"),
        minSeconds: given.minSeconds ?? point(given.point).minTransferSeconds,
        maxSeconds,
        priority,
        weight: given.weight ?? rules.connectionWeights[priority - 1],
      };
    }),
    separations: (document.separations ?? []).map((given, index) => {
      const { toleranceSeconds } = withDefaults(DEFAULTS.separation, given);
      const itineraries = given.itineraries.map(itinerary);
      const trains = sum(itineraries.map((each) => each.line.trainsPerPeriod));
      const departures = given.points.map((at) => ({
        point: point(at),
        calls: given.itineraries.map((ref) => call(ref, at, "DEPARTURE")),
      }));
      return {
        index,
        itineraries,
        toleranceSeconds,
        minSeconds: periodSeconds / trains - toleranceSeconds,
        departures,
      };
    }),
    pointHeadways: (document.pointHeadways ?? []).map((given, index) => ({
      index,
      point: point(given.point),
      first: callEvent(given.first, given.point),
      second: callEvent(given.second, given.point),
      seconds: given.seconds,
    })),
    turnarounds: (document.turnarounds ?? []).map((given, index) => {
      const { minSeconds, maxSeconds = Infinity, weight } = withDefaults(DEFAULTS.turnaround, given);
      const [from] = itinerary(given.from).calls.slice(-1);
      return { index, point: from.point, from, to: itinerary(given.to).calls[0], minSeconds, maxSeconds, weight };
    }),
    timeWindows: (document.timeWindows ?? []).map((given, index) => ({
      ...given,
      index,
      point: point(given.point),
      at: callEvent(given.at, given.point),
    })),
    symmetries: (document.symmetries ?? []).map((given, index) => ({
      ...withDefaults(DEFAULTS.symmetry, given),
      index,
      line: line(given.line),
      outbound: itinerary({ line: given.line, direction: "OUTBOUND" }),
      inbound: itinerary({ line: given.line, direction: "INBOUND" }),
    })),
    hubs: (document.hubs ?? []).map((given, index) => {
      const hub = {
        ...withDefaults(DEFAULTS.hub, given),
        index,
        point: point(given.point),
        lines: given.lines.map(line),
      };
      return { ...hub, windows: hubWindows(hub) };
    }),
    demand: (document.demand ?? []).map((given) => ({ ...given, from: point(given.from), to: point(given.to) })),
  };
}

function hubWindows({
  point,
  lines,
  atSeconds,
  toleranceSeconds,
  transferSeconds,
}: Omit<Hub, "windows">): EventWindow[] {
  const clearance = Math.ceil(transferSeconds / 2);
  const windows = (event: EventKind, earliestSeconds: number, latestSeconds: number): EventWindow[] =>
    lines
      .flatMap((line) => line.itineraries.flatMap((itinerary) => callsWith(itinerary.calls, event)))
      .filter((call) => call.point === point && call.stops)
      .map((call) => ({ at: { call, event }, earliestSeconds, latestSeconds }));
  return [
    ...windows("ARRIVAL", atSeconds - toleranceSeconds, atSeconds - clearance),
    ...windows("DEPARTURE", atSeconds + clearance, atSeconds + toleranceSeconds),
  ];
}
