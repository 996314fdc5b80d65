/** Tiny scenarios and timetables as readable text. Durations in routes and times are minutes. */
import { parseScenario } from "../../src/scenario/parseScenario.js";
import { resolveScenario } from "../../src/scenario/resolveScenario.js";

const toSeconds = (minutes) => Math.round(Number(minutes) * 60);

/** "A 10 B:1 5 (C) 4 D:1-3 6 E": drive 10 to B and dwell 1, pass C, dwell 1 to 3 at D. */
function callsOf(tokens) {
  const calls = [];
  for (let at = 0; at < tokens.length; at += 2) {
    const [name, dwell] = tokens[at].split(":");
    const [min, max] = dwell?.split("-") ?? [];
    calls.push({
      point: name.replace(/[()]/g, ""),
      ...(name.startsWith("(") && { stops: false }),
      ...(min && { minDwellSeconds: toSeconds(min) }),
      ...(max && { maxDwellSeconds: toSeconds(max) }),
      ...(at > 0 && { drivingSeconds: toSeconds(tokens[at - 1]) }),
    });
  }
  return calls;
}

function lineOf(code, given) {
  const { route, oneWay, ...fields } = typeof given === "string" ? { route: given } : given;
  const tokens = route.trim().split(/\s+/);
  const itineraries = [{ direction: "OUTBOUND", calls: callsOf(tokens) }];
  if (!oneWay) itineraries.push({ direction: "INBOUND", calls: callsOf(tokens.toReversed()) });
  return { code, ...fields, itineraries };
}

/**
 * A valid scenario document, by default with a resolution of one minute and no reserves. Points and links come from
 * the routes; `points` and `links` add fields to them by code. A link is named for the way it is first run.
 *
 *     documentOf({ lines: { S1: "A 10 B:1 5 C", S2: { route: "A 10 B", oneWay: true } }, links: { "A-B": { tracks: 1 } } })
 */
export function documentOf({ lines, points = {}, links = {}, rules = {}, ...sections }) {
  const allLines = Object.entries(lines).map(([code, line]) => lineOf(code, line));
  const allPoints = new Map();
  const allLinks = new Map();
  for (const { calls } of allLines.flatMap((line) => line.itineraries)) {
    calls.forEach(({ point: to }, index) => {
      allPoints.set(to, { code: to, ...points[to] });
      const from = calls[index - 1]?.point;
      const code = `${from}-${to}`;
      if (from && !allLinks.has(`${to}-${from}`)) allLinks.set(code, { code, from, to, ...links[code] });
    });
  }
  const unused = [
    ...Object.keys(points).filter((code) => !allPoints.has(code)),
    ...Object.keys(links).filter((code) => !allLinks.has(code)),
  ];
  if (unused.length > 0) throw new Error(`No route uses ${unused.join(", ")}.`);
  return parseScenario({
    format: "taktwerk-scenario",
    version: 1,
    name: "Test",
    resolutionSeconds: 60,
    rules: { tripReservePercent: 0, trainReservePercent: 0, ...rules },
    points: [...allPoints.values()],
    links: [...allLinks.values()],
    lines: allLines,
    ...sections,
  });
}

export const scenarioOf = (description) => resolveScenario(documentOf(description));

/** "S1>" is the outbound itinerary of S1 and "S1<" the inbound one. */
export function ref(name, fields = {}) {
  return { line: name.slice(0, -1), direction: name.endsWith(">") ? "OUTBOUND" : "INBOUND", ...fields };
}

/** `timetableOf(scenario, { "S1>": "0 10 11 16" })`: the first departure, then every arrival and departure. */
export function timetableOf(scenario, minutes) {
  const times = scenario.itineraries.map(({ line, direction, calls }) => {
    const name = line.code + (direction === "OUTBOUND" ? ">" : "<");
    const events = minutes[name].trim().split(/\s+/).map(toSeconds);
    if (events.length !== 2 * calls.length - 2) throw new Error(`${name} needs ${2 * calls.length - 2} times.`);
    return calls.map((_, index) => ({
      arrivalSeconds: events[2 * index - 1] ?? events[0],
      departureSeconds: events[2 * index] ?? events.at(-1),
    }));
  });
  return { scenario, times };
}
