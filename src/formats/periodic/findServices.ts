/** Tells periodic from irregular trains, and detects intervals shorter than the period (thesis section 3.4.3). */
import { mod } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { leastBy } from "../../common/leastBy.js";
import { type DayTrain, NO_TIME } from "./day.js";
import { byRouteAndPattern, findSlots, type Group } from "./findSlots.js";

/** One direction of a line. */
export interface Service {
  /** The train whose calls and times stand for all. */
  reference: DayTrain;
  intervalSeconds: number;
  kept: DayTrain[];
  merged: { trains: DayTrain[]; reason: string }[];
}

export interface Services {
  services: Service[];
  irregular: { trains: DayTrain[]; reason: string }[];
}

/** The thesis asks for 10 trains, and rejects fewer than 6, on a day of about 20 hourly periods. */
const PERIODIC_SHARE = 10 / 20;
const IRREGULAR_SHARE = 6 / 20;
/** The earliest and the latest trains, such as night trains, do not count towards the hours of service. */
const FRINGE_SHARE = 0.025;
const EVEN_WITHIN_SECONDS = 60;

const SIMILAR =
  "It shares most of its stops with the line, at similar minutes, and runs when the line's own trains do not.";
const OTHER_HOURS = "It has the line's stops at other minutes, in hours when the line's own trains do not run.";

export function findServices(trains: DayTrain[], periodSeconds: number): Services {
  const starts = Float64Array.from(trains, (train) => train.startSeconds).sort();
  const fringe = Math.floor(starts.length * FRINGE_SHARE);
  const [first, last] = [starts[fringe], starts[starts.length - 1 - fringe]];
  const periods = Math.max(1, (last - first) / periodSeconds);
  const [fewestEqual, fewestSimilar] = [IRREGULAR_SHARE, PERIODIC_SHARE].map((share) => Math.ceil(share * periods));

  const irregular: Services["irregular"] = [];
  const periodic: Group[][] = [];
  for (const { groups } of findSlots(trains, periodSeconds, periods)) {
    const all = groups.flat();
    if (groups[0].length >= fewestEqual || all.length >= fewestSimilar) periodic.push(groups);
    else {
      const reason = `Irregular: it runs in ${all.length} of ${Math.round(periods)} periods. A line needs ${fewestEqual} equal or ${fewestSimilar} similar trains.`;
      irregular.push({ trains: all, reason });
    }
  }

  const offering = groupBy(periodic.flatMap(largerGroups), ([train]) => train.pattern);
  const popularity = ([train]: Group): number => offering.get(train.pattern)?.length ?? 0;
  const candidates = periodic.map((groups) => toService(groups, popularity, periodSeconds));

  // In a short sample, a train that runs once may be periodic: its next run would lie outside.
  const couldRepeat = ({ startSeconds }: DayTrain): boolean =>
    startSeconds - periodSeconds >= first || startSeconds + periodSeconds <= last;
  const services = byRouteAndPattern(candidates, (service) => service.reference)
    .flatMap((alike) => joinIntervals(fewestEqual > 1 ? withoutOtherHours(alike, periodSeconds) : alike, periodSeconds))
    .filter(({ kept, merged }) => {
      const isSingle = kept.length === 1 && merged.length === 0 && couldRepeat(kept[0]);
      if (isSingle) irregular.push({ trains: kept, reason: "Irregular: it runs only once." });
      return !isSingle;
    });
  return { services, irregular };
}

function largerGroups(groups: Group[]): Group[] {
  return groups.filter((group) => 2 * group.length >= groups[0].length);
}

/**
 * One of its larger groups stands for a slot: that whose calls most other slots have too, so that they can form one
 * line, and then the longest. Its most common times count.
 */
function toService(groups: Group[], popularity: (group: Group) => number, intervalSeconds: number): Service {
  const [kept] = largerGroups(groups).sort(
    (a, b) => popularity(b) - popularity(a) || b[0].times.length - a[0].times.length,
  );
  const [reference] = leastBy(groupBy(kept, (train) => train.times.join()).values(), (alike) => -alike.length);
  const trains = groups.filter((group) => group !== kept).flat();
  return { reference, intervalSeconds, kept, merged: trains.length > 0 ? [{ trains, reason: SIMILAR }] : [] };
}

function trainsOf({ kept, merged }: Service): DayTrain[] {
  return kept.concat(merged.flatMap(({ trains }) => trains));
}

/** A line that changes its minutes in the evening would otherwise run twice as often as it ever does. */
function withoutOtherHours([main, ...others]: Service[], periodSeconds: number): Service[] {
  const mainStarts = main.kept.map((train) => train.startSeconds);
  const alongside = ({ startSeconds }: DayTrain): boolean =>
    mainStarts.some((start) => Math.abs(start - startSeconds) < periodSeconds);
  const concurrent = others.filter((other) => 2 * other.kept.filter(alongside).length > other.kept.length);
  for (const other of others)
    if (!concurrent.includes(other)) main.merged.push({ trains: trainsOf(other), reason: OTHER_HOURS });
  return [main, ...concurrent];
}

/** Services that divide the period evenly become one, the most frequent first. */
function joinIntervals(alike: Service[], periodSeconds: number): Service[] {
  const joined: Service[] = [];
  const single = new Set(alike);
  for (let count = alike.length; count >= 2; count--) {
    if (periodSeconds % count !== 0) continue;
    const intervalSeconds = periodSeconds / count;
    const tolerance = Math.min(EVEN_WITHIN_SECONDS, intervalSeconds / 10);
    for (const seed of single) {
      const placed = [...single].map((service) => {
        const offset = mod(midwaySeconds(service) - midwaySeconds(seed) + tolerance, periodSeconds);
        return {
          service,
          step: Math.floor(offset / intervalSeconds),
          isEven: offset % intervalSeconds <= 2 * tolerance,
        };
      });
      const even = placed.filter(({ isEven }) => isEven);
      if (new Set(even.map(({ step }) => step)).size < count) continue;
      const members = even.map(({ service }) => service);
      for (const member of members) single.delete(member);
      joined.push({
        ...seed,
        intervalSeconds,
        kept: members.flatMap((each) => each.kept),
        merged: members.flatMap((each) => each.merged),
      });
    }
  }
  return [...joined, ...single];
}

/** The ends of a run vary most, above all where the input's area cuts it off. */
function midwaySeconds({ reference: { startSeconds, times } }: Service): number {
  return startSeconds + (times.subarray(times.length / 2).find((seconds) => seconds !== NO_TIME) ?? 0);
}
