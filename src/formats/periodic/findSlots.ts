/**
 * Groups a day's trains by route, stops and minute, and merges near-equal groups (thesis section 3.4.3). The result
 * are slots: places in the period that one train takes each time round, with small differences.
 */
import { mod } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { type DayTrain, departureAt, NO_TIME } from "./day.js";

/** Trains of one route with the same calls and the same minute of the period. */
export type Group = DayTrain[];

export interface Slot {
  /** The largest comes first. */
  groups: Group[];
  /** The periods in which it has a train, counted at its first group's start. */
  periods: Set<number>;
}

const SIMILAR_SECONDS = 300;
/** A group with a train in this share of the periods is a service of its own. */
const INDEPENDENT_SHARE = 0.6;

interface Stop {
  point: number;
  /** From the start of the day. */
  seconds: number;
}

export function findSlots(trains: DayTrain[], periodSeconds: number, periodsOfService: number): Slot[] {
  const tolerance = Math.min(SIMILAR_SECONDS, periodSeconds / 4);
  const windows = Math.floor(periodSeconds / tolerance);
  /** The stops of each slot's first group, by point and by window of the period. */
  const index = new Map<number, { slot: Slot; order: number; seconds: number }[]>();
  const keyOf = ({ point, seconds }: Stop, step = 0): number =>
    point * windows + mod(Math.floor((seconds * windows) / periodSeconds) + step, windows);
  const periodsOf = (group: Group, first: number): number[] =>
    group.map((train) => first + Math.round((train.startSeconds - group[0].startSeconds) / periodSeconds));

  /** The slot that shares most of the group's stops at similar minutes, and has no train when the group has one. */
  function findHost(group: Group, stops: Stop[]): { slot: Slot; periods: number[] } | undefined {
    const matches = new Map<Slot, { shared: number; order: number; deviation: number; period: number }>();
    for (const stop of stops) {
      const counted = new Set<Slot>();
      for (const { slot, order, seconds } of [-1, 0, 1].flatMap((step) => index.get(keyOf(stop, step)) ?? [])) {
        const period = Math.round((stop.seconds - seconds) / periodSeconds);
        const deviation = Math.abs(stop.seconds - seconds - period * periodSeconds);
        const match = matches.get(slot) ?? { shared: 0, order: -1, deviation: 0, period };
        if (deviation > tolerance || order <= match.order || counted.has(slot)) continue;
        counted.add(slot);
        matches.set(slot, { ...match, shared: match.shared + 1, order, deviation: match.deviation + deviation });
      }
    }
    return [...matches]
      .filter(([, { shared }]) => 2 * shared > stops.length)
      .sort(([, a], [, b]) => b.shared - a.shared || a.deviation - b.deviation)
      .map(([slot, { period }]) => ({ slot, periods: periodsOf(group, period) }))
      .find(({ slot, periods }) => periods.every((period) => !slot.periods.has(period)));
  }

  const slots: Slot[] = [];
  for (const group of groupTrains(trains, periodSeconds)) {
    const stops = timedStops(group[0]);
    const host = group.length < INDEPENDENT_SHARE * periodsOfService ? findHost(group, stops) : undefined;
    if (host) {
      host.slot.groups.push(group);
      for (const period of host.periods) host.slot.periods.add(period);
      continue;
    }
    const slot = { groups: [group], periods: new Set(periodsOf(group, 0)) };
    slots.push(slot);
    stops.forEach((stop, order) => {
      if (!index.has(keyOf(stop))) index.set(keyOf(stop), []);
      index.get(keyOf(stop))?.push({ slot, order, seconds: stop.seconds });
    });
  }
  return slots;
}

/** Large groups first, then long ones. */
function groupTrains(trains: DayTrain[], periodSeconds: number): Group[] {
  const minuteOf = (train: DayTrain): number => Math.floor(mod(train.startSeconds, periodSeconds) / 60);
  return byRouteAndPattern(trains, (train) => train)
    .flatMap((alike) => [...groupBy(alike, minuteOf).values()])
    .sort((a, b) => b.length - a.length || b[0].times.length - a[0].times.length);
}

export function byRouteAndPattern<Item>(items: Item[], trainOf: (item: Item) => DayTrain): Item[][] {
  const routes = [...groupBy(items, (item) => trainOf(item).route).values()];
  return routes.flatMap((ofRoute) => [...groupBy(ofRoute, (item) => trainOf(item).pattern).values()]);
}

function timedStops(train: DayTrain): Stop[] {
  const { points, stops } = train.pattern;
  return points.flatMap((point, call) =>
    stops[call] && departureAt(train, call) !== NO_TIME
      ? { point, seconds: train.startSeconds + departureAt(train, call) }
      : [],
  );
}
