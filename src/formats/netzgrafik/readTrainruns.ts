import { groupBy } from "../../common/collections.js";
import type { Direction } from "../../scenario/documentValues.js";
import type { PointDocument } from "../../scenario/scenarioDocument.js";
import type { TimedItinerary, TimedLine } from "../inference/timedNetwork.js";
import { uniqueCodes } from "../inference/uniqueCodes.js";
import type { Warning } from "../warning.js";
import { chainSections, transitionsOf } from "./chainSections.js";
import { type Drawing, type DrawnNode, type Id, isLeftOrAbove, type TrainrunCategory } from "./drawing.js";
import { countOn, type DrawnRun, startingHours, toSeconds } from "./drawnTimes.js";
import { endOf, type Leg, reversed, startOf } from "./legs.js";
import { FAST_CLASSES, lineNames } from "./naming.js";

export type PlaceOf = (nodeId: Id) => { node: DrawnNode; point: PointDocument };

export interface DrawnLine {
  line: TimedLine;
  /** By itinerary. */
  legs: Leg[][];
}

type Warn = (code: string, message: string) => void;

const DIRECTIONS: Direction[] = ["OUTBOUND", "INBOUND"];
const HOURLY = { frequency: 60, offset: 0 };
const ORIGIN = { x: 0, y: 0 };

/** One line for each trainrun, or for each piece of one that has gaps. */
export function readTrainruns(drawing: Drawing, placeOf: PlaceOf, warnings: Warning[]): DrawnLine[] {
  const warn: Warn = (code, message) => warnings.push({ code, message });
  const sectionsOf = groupBy(drawing.trainrunSections, (section) => section.trainrunId);
  const transitions = transitionsOf(drawing.nodes);
  const codeFor = uniqueCodes();

  const halves = new Map<string | undefined, DrawnLine>();

  return drawing.trainruns.flatMap(({ taktwerk: note, ...trainrun }) => {
    const category = drawing.metadata?.trainrunCategories.find(({ id }) => id === trainrun.categoryId);
    const frequency = drawing.metadata?.trainrunFrequencies.find(({ id }) => id === trainrun.frequencyId);
    const names = lineNames(trainrun, category);
    const wanted = note?.line ?? names.code;
    const all = sectionsOf.get(trainrun.id) ?? [];
    const sections = all.filter((section) => section.sourceNodeId !== section.targetNodeId);
    const { chains, guessed, ring } = chainSections(sections, transitions);

    if (sections.length < all.length)
      warn("SECTION_LEFT_OUT", `${wanted} has a section from a node to itself, which was left out.`);
    if (chains.length === 0) warn("TRAINRUN_LEFT_OUT", `${wanted} has no sections and was left out.`);
    if (chains.length > 1) warn("TRAINRUN_SPLIT", `${wanted} is drawn in ${chains.length} pieces. Each became a line.`);
    if (guessed)
      warn(
        "ROUTE_INFERRED",
        `${wanted} has no transitions. Its sections were joined by their order, and it passes where it does not wait.`,
      );
    if (ring)
      warn(
        "RING_CUT",
        `${wanted} is a closed ring. It now starts and ends at ${placeOf(startOf(chains[0][0])).point.code}.`,
      );
    if (!frequency) warn("FREQUENCY_ASSUMED", `${wanted} has no known frequency. It runs hourly.`);
    if (!category) warn("CATEGORY_ASSUMED", `${wanted} has no known category. It counts as regional.`);

    return chains.flatMap((chain) => {
      const isOneWay = trainrun.direction?.toLowerCase() === "one_way";
      const legs = isOneWay ? [chain] : [chain, reversed(chain)];
      const runs = legs.map((each) => timeRun(wanted, each, placeOf, warn));
      const [start, end] = [startOf(chain[0]), endOf(chain[chain.length - 1])].map(
        (id) => placeOf(id).point.position ?? ORIGIN,
      );
      const counted = isLeftOrAbove(start, end) ? runs : runs.toReversed();
      const shifts = startingHours(counted, frequency ?? HOURLY);
      const line: TimedLine = {
        ...names,
        category: FAST_CLASSES.includes(category?.fachCategory ?? "") ? "FAST" : "REGIONAL",
        intervalSeconds: toSeconds((frequency ?? HOURLY).frequency),
        headwaySeconds: toSeconds(category?.sectionHeadway ?? 0) || undefined,
        itineraries: runs.map((run, index) => ({
          direction: (isOneWay && note?.direction) || DIRECTIONS[index],
          calls: callsOf(run, shifts[counted.indexOf(run)], category, placeOf),
        })),
        extensions: { netzgrafik: { trainrun, numberOfStops: chain.map(({ section }) => section.numberOfStops ?? 0) } },
      };
      const half = halves.get(note?.line);
      if (half && isOtherHalf(half.line, line)) {
        half.line.itineraries.push(...line.itineraries);
        half.legs.push(...legs);
        return [];
      }
      line.code = codeFor(wanted);
      if (line.code !== wanted)
        warn(
          "LINE_RENAMED",
          `Several lines are called ${wanted}. That of trainrun ${trainrun.id} got the code ${line.code}.`,
        );
      if (note) halves.set(note.line, { line, legs });
      return { line, legs };
    });
  });
}

/** An export splits a line whose directions differ into two trainruns. */
function isOtherHalf(a: TimedLine, b: TimedLine): boolean {
  const directions = [...a.itineraries, ...b.itineraries].map(({ direction }) => direction);
  return a.intervalSeconds === b.intervalSeconds && new Set(directions).size === directions.length;
}

function timeRun(code: string, legs: Leg[], placeOf: PlaceOf, warn: Warn): DrawnRun {
  const times = countOn(legs, (leg, repair) => {
    const [from, to] = [startOf(leg), endOf(leg)].map((id) => placeOf(id).point.code);
    warn("TIMES_REPAIRED", `${code} from ${from} to ${to}: ${repair}.`);
  });
  return { legs, times };
}

function callsOf(
  { legs, times }: DrawnRun,
  shift: number,
  category: TrainrunCategory | undefined,
  placeOf: PlaceOf,
): TimedItinerary["calls"] {
  return times.map(({ arrivalSeconds, departureSeconds }, index) => {
    const { node, point } = placeOf(index === 0 ? startOf(legs[0]) : endOf(legs[index - 1]));
    const needed = node.trainrunCategoryHaltezeiten?.[category?.fachCategory ?? ""]?.haltezeit;
    const isEnd = index === 0 || index === legs.length;
    return {
      point: point.code,
      stops: isEnd || (legs[index].stopsBefore ?? departureSeconds > arrivalSeconds),
      arrivalSeconds: arrivalSeconds + shift,
      departureSeconds: departureSeconds + shift,
      neededDwellSeconds: needed == null ? undefined : toSeconds(needed),
    };
  });
}
