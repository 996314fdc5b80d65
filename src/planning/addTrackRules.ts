/** Headways with their non-collision cycles (thesis 3.2.2 and 4.3), as one order for two trains in one place. */
import { groupBy } from "../common/collections.js";
import { type Call, followingHeadwaySeconds, type Scenario, type Trip } from "../scenario/scenario.js";
import type { NetworkDraft } from "./networkDraft.js";

/** A train's way over the track before `call`, or through its point. */
interface Passage {
  place: string;
  call: Call;
  trip: Trip;
  forward: boolean;
}

export function addTrackRules(draft: NetworkDraft): void {
  for (const passages of byPlace(trackPassages(draft.scenario))) {
    for (const passage of passages) addOwnHeadway(draft, passage);
    forEachPair(passages, (first, second) => addHeadway(draft, first, second));
  }
  for (const passages of byPlace(pointPassages(draft.scenario))) {
    forEachPair(passages, (first, second) => addNoCrossing(draft, first, second));
  }
}

const trackOf = ({ link, track }: Trip): string => `${link.index}/${track}`;
const byPlace = (passages: Passage[]): Iterable<Passage[]> => groupBy(passages, ({ place }) => place).values();

function forEachPair(passages: Passage[], visit: (first: Passage, second: Passage) => void): void {
  passages.forEach((first, index) => passages.slice(index + 1).forEach((second) => visit(first, second)));
}

function trackPassages({ itineraries }: Scenario): Passage[] {
  return itineraries.flatMap(({ calls }) =>
    calls.flatMap((call) => {
      const { trip } = call;
      return trip && !trip.link.ignoreHeadways ? [{ place: trackOf(trip), call, trip, forward: trip.forward }] : [];
    }),
  );
}

function pointPassages({ itineraries }: Scenario): Passage[] {
  return itineraries.flatMap(({ calls }) =>
    calls.flatMap((call) => {
      const { trip, point } = call;
      const onward = calls.at(call.index + 1)?.trip;
      if (!trip || !onward || point.allowsCrossing || trip.link.ignoreHeadways || onward.link.ignoreHeadways) return [];
      const [before, after] = [trackOf(trip), trackOf(onward)];
      return [{ place: `${point.index} ${[before, after].sort().join(" ")}`, call, trip, forward: before < after }];
    }),
  );
}

/** Whatever its times, a train is one interval ahead of its own next copy: only a rule that never holds is added. */
function addOwnHeadway(draft: NetworkDraft, { call, trip }: Passage): void {
  const { line } = call.itinerary;
  const lower = draft.ticksAtLeast(followingHeadwaySeconds(trip.link, line, line));
  const period = draft.commonPeriod(call);
  if (lower <= period) return;
  const event = draft.events.arrival(call) - 1;
  const rule = { kind: "FOLLOWING", first: call, second: call } as const;
  draft.addActivity(rule, { from: event, to: event, lower, upper: period, weight: 0, period });
}

function addHeadway(draft: NetworkDraft, first: Passage, second: Passage): void {
  const { link } = first.trip;
  const opposed = first.forward !== second.forward;
  const headway = (leader: Passage, follower: Passage): number =>
    draft.ticksAtLeast(
      opposed
        ? link.opposingHeadwaySeconds
        : followingHeadwaySeconds(link, leader.call.itinerary.line, follower.call.itinerary.line),
    );
  const period = draft.commonPeriod(first.call, second.call);
  draft.addOrder(
    { kind: opposed ? "OPPOSING" : "FOLLOWING", first: first.call, second: second.call },
    {
      first: draft.events.arrival(first.call) - 1,
      second: draft.events.arrival(second.call) - 1,
      opposed,
      lower: headway(first, second),
      upper: period - headway(second, first),
      period,
    },
  );
}

/** Added even if neither train can dwell: it ties the orders on both sides of the point to one multiple of the period. */
function addNoCrossing(draft: NetworkDraft, first: Passage, second: Passage): void {
  const period = draft.commonPeriod(first.call, second.call);
  draft.addOrder(
    { kind: "NO_CROSSING", first: first.call, second: second.call },
    {
      first: draft.events.arrival(first.call),
      second: draft.events.arrival(second.call),
      opposed: first.forward !== second.forward,
      lower: 0,
      upper: period,
      period,
    },
  );
}
