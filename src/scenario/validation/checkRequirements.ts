import type { Path } from "../../common/inputError.js";
import { DEFAULTS } from "../defaults.js";
import type * as Documents from "../scenarioDocument.js";
import { type Draft, orDefault, present } from "./draft.js";
import { expectEvent, refKey, routeOf } from "./references.js";
import type { Review } from "./review.js";

/** Checks the optional sections: what they refer to exists, and their bounds are in order. */
export function checkRequirements(review: Review): void {
  const { document } = review;
  const checkAll = <Item>(
    section: string,
    items: (Item | undefined)[] | undefined,
    check: (review: Review, item: Item, path: Path) => void,
  ): void => {
    for (const [item, index] of present(items)) check(review, item, [section, index]);
  };
  checkAll("connections", document.connections, checkConnection);
  checkAll("separations", document.separations, checkSeparation);
  checkAll("pointHeadways", document.pointHeadways, checkPointHeadway);
  checkAll("turnarounds", document.turnarounds, checkTurnaround);
  checkAll("timeWindows", document.timeWindows, checkTimeWindow);
  checkAll("symmetries", document.symmetries, checkSymmetry);
  checkAll("hubs", document.hubs, checkHub);
  checkAll("demand", document.demand, checkDemand);
}

function checkConnection(review: Review, connection: Draft<Documents.ConnectionDocument>, path: Path): void {
  const point = review.find("point", connection.point, [...path, "point"]);
  expectEvent(review, connection.from, "ARRIVAL", [connection.point], [...path, "from"]);
  expectEvent(review, connection.to, "DEPARTURE", [connection.point], [...path, "to"]);
  const minTransfer = point && orDefault(point, "minTransferSeconds", DEFAULTS.point.minTransferSeconds);
  const min = orDefault(connection, "minSeconds", minTransfer);
  const minName = connection.minSeconds === undefined ? "the point's minTransferSeconds" : "minSeconds";
  review.expectOrdered(min, connection.maxSeconds ?? DEFAULTS.connection.maxSeconds, minName, [...path, "maxSeconds"]);
}

function checkSeparation(review: Review, separation: Draft<Documents.SeparationDocument>, path: Path): void {
  const { points = [], itineraries } = separation;
  for (const [point, index] of present(points)) review.find("point", point, [...path, "points", index]);
  review.expectDistinct(itineraries?.map(refKey), [...path, "itineraries"]);
  for (const [ref, index] of present(itineraries)) {
    expectEvent(review, ref, "DEPARTURE", points, [...path, "itineraries", index]);
  }
}

function checkPointHeadway(review: Review, headway: Draft<Documents.PointHeadwayDocument>, path: Path): void {
  const { point, first, second } = headway;
  review.find("point", point, [...path, "point"]);
  expectEvent(review, first, first?.event, [point], [...path, "first"]);
  expectEvent(review, second, second?.event, [point], [...path, "second"]);
  if (first?.event && first.event === second?.event && refKey(first) === refKey(second)) {
    review.report("DUPLICATE", [...path, "second"], "An event cannot be kept apart from itself. Name another one.");
  }
}

function checkTurnaround(review: Review, turnaround: Draft<Documents.TurnaroundDocument>, path: Path): void {
  const end = routeOf(review, turnaround.from, [...path, "from"])?.at(-1);
  const start = routeOf(review, turnaround.to, [...path, "to"])?.at(0);
  if (review.has("point", end) && review.has("point", start) && end !== start) {
    const message = `${refKey(turnaround.from)} ends at "${end}", but ${refKey(turnaround.to)} starts at "${start}". Name an itinerary that starts at "${end}".`;
    review.report("INVALID_TURNAROUND", [...path, "to"], message);
  }
  if ((turnaround.to?.visit ?? 1) > 1) {
    review.report(
      "INVALID_TURNAROUND",
      [...path, "to", "visit"],
      "A turnaround ends at the first departure. Remove visit.",
    );
  }
  review.expectOrdered(turnaround.minSeconds, turnaround.maxSeconds, "minSeconds", [...path, "maxSeconds"]);
}

function checkTimeWindow(review: Review, window: Draft<Documents.TimeWindowDocument>, path: Path): void {
  const { point, at, earliestSeconds = 0, latestSeconds = Infinity } = window;
  review.find("point", point, [...path, "point"]);
  expectEvent(review, at, at?.event, [point], [...path, "at"]);
  if (latestSeconds < earliestSeconds) {
    const message = `The window ends (${latestSeconds}) before it starts (${earliestSeconds}). If it runs into the next period, add periodSeconds to latestSeconds.`;
    review.report("INVALID_RANGE", [...path, "latestSeconds"], message);
  }
}

function checkSymmetry(review: Review, symmetry: Draft<Documents.SymmetryDocument>, path: Path): void {
  const itineraries = review.find("line", symmetry.line, [...path, "line"])?.itineraries;
  if (!itineraries) return;
  const [there, back] = itineraries.map((itinerary) => itinerary?.calls?.map((call) => call?.point));
  const mirrored = there?.length === back?.length && there?.every((point, index) => point === back?.at(-1 - index));
  if (mirrored) return;
  const message = `The line "${symmetry.line}" does not run over the same points in both directions. Give it two itineraries that mirror each other, or remove the symmetry.`;
  review.report("INVALID_SYMMETRY", [...path, "line"], message);
}

function checkHub(review: Review, hub: Draft<Documents.HubDocument>, path: Path): void {
  const point = review.find("point", hub.point, [...path, "point"]);
  review.expectDistinct(hub.lines, [...path, "lines"]);
  for (const [code, index] of present(hub.lines)) {
    const line = review.find("line", code, [...path, "lines", index]);
    const calls = line?.itineraries?.flatMap((itinerary) => itinerary?.calls ?? []);
    if (!point || !calls || calls.some((call) => call?.point === hub.point && call?.stops !== false)) continue;
    const message = `The line "${code}" does not stop at "${hub.point}". Remove it from the hub, or let it stop there.`;
    review.report("UNKNOWN_CALL", [...path, "lines", index], message);
  }
  const { toleranceSeconds = DEFAULTS.hub.toleranceSeconds, transferSeconds = DEFAULTS.hub.transferSeconds } = hub;
  const clearance = Math.ceil(transferSeconds / 2);
  review.expectOrdered(clearance, toleranceSeconds, "half of transferSeconds", [...path, "toleranceSeconds"]);
}

function checkDemand(review: Review, demand: Draft<Documents.DemandDocument>, path: Path): void {
  review.find("point", demand.from, [...path, "from"]);
  review.find("point", demand.to, [...path, "to"]);
}
