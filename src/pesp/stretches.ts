/**
 * The periodic constraints of a network, gathered by the multiple of the period that they need. Two trains that cannot
 * change their order between two places need the same multiple at both, so a MILP needs one integer for all that lies
 * between. This is what the non-collision cycles of thesis section 4.3.3 say.
 */
import { groupBy } from "../common/collections.js";
import { type DurationRange, durationRanges, type Interval } from "./durations.js";
import { type Anchor, chainOfEvents, isIdle, type Network, type Order, orderSpans } from "./network.js";

/** Stands for an event whose time is 0, in a network with or without an origin. */
export const ZERO = -1;

/** Its tension is `time[to] - time[from] + period * (multiple + offset)`; a mirrored stretch adds the two times. */
export interface BoundedSpan extends Interval {
  from: number;
  to: number;
  offset: number;
  weight: number;
  /** The whole periods, in ticks, that an activity's true tension has beyond this one. */
  omitted?: number;
  /** What the span stands for, unless it is an end of an order. */
  activity?: number;
  anchor?: Anchor;
}

export interface Stretch {
  period: number;
  mirrored: boolean;
  spans: BoundedSpan[];
  /** The range of this stretch's multiple less that of the one before it in the list, if the two are neighbours. */
  change?: Interval;
}

/** Its bounds are moved next to 0 by whole periods: HiGHS's tolerances let it miss the optimum among large numbers. */
export function activityStretch(network: Network, index: number): Stretch {
  const activity = network.activities[index];
  const { from, to, weight, period = network.period, mirrored = false } = activity;
  const omitted = period * Math.trunc(activity.lower / period);
  const lower = activity.lower - omitted;
  const upper = Math.min(activity.upper - omitted, lower + period - 1);
  return { period, mirrored, spans: [{ from, to, lower, upper, weight, omitted, offset: 0, activity: index }] };
}

/** With `orders`, only those orders are taken. */
export function stretchesOf(network: Network, orders: readonly Order[] = network.orders ?? []): Stretch[] {
  const chainOf = chainOfEvents(network);
  const durationOf = durationRanges(network);
  const owner = (event: number): number => (chainOf[event] >= 0 ? chainOf[event] : -1 - event);
  const kindOf = ({ period, mirrored, spans: [{ from, to }, other] }: Stretch): string => {
    // Orders along one track advance both events together, which keeps their difference or their sum.
    const course = !other ? mirrored : other.to > to ? `+${to - from}` : `-${to + from}`;
    return `${owner(from)} ${owner(to)} ${period} ${course}`;
  };
  const singles = [
    ...network.activities.flatMap((activity, index) =>
      isIdle(activity, network.period) ? [] : activityStretch(network, index),
    ),
    ...orders.map(orderStretch),
  ];
  const anchors = (network.anchors ?? []).filter(({ weight }) => weight > 0).map(anchorStretch);
  return [...groupBy(singles, kindOf).values()].flatMap((alike) => joinNeighbours(alike, durationOf)).concat(anchors);
}

function orderStretch(order: Order): Stretch {
  const { first, second, period } = order;
  const forward =
    first < second
      ? order
      : { ...order, first: second, second: first, lower: period - order.upper, upper: period - order.lower };
  const { lower, upper } = forward;
  const spans = orderSpans(forward).map(({ from, to }) => ({ from, to, lower, upper, weight: 0, offset: 0 }));
  return { period, mirrored: false, spans };
}

function anchorStretch(given: Anchor): Stretch {
  const anchor = { ...given, time: given.time % given.period };
  const { event, time, period } = anchor;
  const lower = time - Math.floor(period / 2);
  const span = { from: ZERO, to: event, lower, upper: lower + period - 1, weight: 0, offset: 0, anchor };
  return { period, mirrored: false, spans: [span] };
}

function joinNeighbours(alike: Stretch[], durationOf: DurationRange): Stretch[] {
  const [first, ...rest] = alike.sort((a, b) => a.spans[0].from - b.spans[0].from);
  const joined = [first];
  for (const next of rest) {
    const current = joined.at(-1)!;
    const change = changeOfMultiple(current, next.spans[0], durationOf);
    if (change.lower !== change.upper) joined.push({ ...next, change });
    else for (const span of next.spans) extend(current, { ...span, offset: change.lower });
  }
  return joined;
}

function changeOfMultiple(
  { period, mirrored, spans }: Stretch,
  next: BoundedSpan,
  durationOf: DurationRange,
): Interval {
  const last = spans.at(-1)!;
  const alongTo = durationOf(last.to, next.to)!;
  const alongFrom = mirrored ? durationOf(last.from, next.from)! : durationOf(next.from, last.from)!;
  return {
    lower: last.offset + Math.ceil((next.lower - last.upper - alongTo.upper - alongFrom.upper) / period),
    upper: last.offset + Math.floor((next.upper - last.lower - alongTo.lower - alongFrom.lower) / period),
  };
}

function extend({ spans }: Stretch, span: BoundedSpan): void {
  const last = spans.at(-1)!;
  if (span.activity === undefined && span.from === last.from && span.to === last.to && span.offset === last.offset) {
    last.lower = Math.max(last.lower, span.lower);
    last.upper = Math.min(last.upper, span.upper);
  } else spans.push(span);
}

/** The least multiple with which the times reach the lower bound of every span. NaN if no span has both its times. */
export function multipleAt({ period, mirrored, spans }: Stretch, times: ArrayLike<number>): number {
  let multiple = NaN;
  for (const { from, to, lower, offset } of spans) {
    const fromTime = from === ZERO ? 0 : times[from];
    const needed = Math.ceil((lower - times[to] - (mirrored ? fromTime : -fromTime)) / period) - offset;
    if (Number.isNaN(multiple) || needed > multiple) multiple = needed;
  }
  return multiple;
}
