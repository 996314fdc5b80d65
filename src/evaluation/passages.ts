/** Trains on the things that they must share: the tracks of links, and points at which they cannot cross. */
import { gcd, mod } from "../common/arithmetic.js";
import { groupBy } from "../common/collections.js";
import {
  type Call,
  followingHeadwaySeconds,
  type Line,
  type Link,
  type Point,
  type Trip,
} from "../scenario/scenario.js";
import { timesOf, type Timetable } from "../scenario/timetable.js";
import type { Repeating } from "./periodic.js";

/** The timetabled train of an itinerary on a track, or in a point. Its copies follow at the line's interval. */
export interface Passage {
  line: Line;
  /** On a track, the call that it leaves and the call that it reaches. In a point, both are the call there. */
  from: Call;
  to: Call;
  /** On a track, whether it runs from the link's `from` to its `to`. In a point it only tells the two ways apart. */
  forward: boolean;
  enterSeconds: number;
  leaveSeconds: number;
}

export interface TrackPassages {
  link: Link;
  track: number;
  passages: Passage[];
}

export interface PointPassages {
  point: Point;
  passages: Passage[];
}

/** Every track that is in use, by link and number, also those of links that ignore headways. */
export function trackPassages(timetable: Timetable): TrackPassages[] {
  const byLink: TrackPassages[][] = timetable.scenario.links.map(() => []);
  for (const { line, calls } of timetable.scenario.itineraries) {
    for (const to of calls) {
      if (!to.trip) continue;
      const { link, track, forward } = to.trip;
      const from = calls[to.index - 1];
      const enterSeconds = timesOf(timetable, from).departureSeconds;
      const leaveSeconds = timesOf(timetable, to).arrivalSeconds;
      byLink[link.index][track] ??= { link, track, passages: [] };
      byLink[link.index][track].passages.push({ line, from, to, forward, enterSeconds, leaveSeconds });
    }
  }
  return byLink.flat();
}

/** For each point that allows no crossing, the groups of trains that share the tracks on both sides of it. */
export function noCrossingPassages(timetable: Timetable): PointPassages[] {
  const trackKey = ({ link, track }: Trip): string => `${link.index}.${track}`;
  const found: { key: string; passage: Passage }[] = [];
  for (const { line, calls } of timetable.scenario.itineraries) {
    for (const call of calls) {
      const [inward, onward] = [call.trip, calls.at(call.index + 1)?.trip];
      if (call.point.allowsCrossing || !inward || !onward) continue;
      if (inward.link.ignoreHeadways || onward.link.ignoreHeadways) continue;
      const sides = [trackKey(inward), trackKey(onward)];
      const { arrivalSeconds: enterSeconds, departureSeconds: leaveSeconds } = timesOf(timetable, call);
      const passage = { line, from: call, to: call, forward: sides[0] < sides[1], enterSeconds, leaveSeconds };
      found.push({ key: `${call.point.index} ${sides.sort().join(" ")}`, passage });
    }
  }
  return [...groupBy(found, ({ key }) => key).values()].map((group) => ({
    point: group[0].passage.to.point,
    passages: group.map(({ passage }) => passage),
  }));
}

export function entries({ enterSeconds, line }: Passage): Repeating {
  return { seconds: enterSeconds, intervalSeconds: line.intervalSeconds };
}

/** The headway that applies when `follower` comes after `leader`. There is none in a point, which has no link. */
export function headwaySeconds(leader: Passage, follower: Passage, link?: Link): number {
  if (!link) return 0;
  if (leader.forward !== follower.forward) return link.opposingHeadwaySeconds;
  return followingHeadwaySeconds(link, leader.line, follower.line);
}

/** The least time from the entry of `leader` to the entry of `follower` that keeps the track rules. */
export function entryGapSeconds(leader: Passage, follower: Passage, link?: Link): number {
  const leaderTakes = leader.leaveSeconds - leader.enterSeconds;
  const followerTakes = follower.leaveSeconds - follower.enterSeconds;
  const clearing = leader.forward === follower.forward ? leaderTakes - followerTakes : leaderTakes;
  return Math.max(0, clearing) + headwaySeconds(leader, follower, link);
}

export interface Clash {
  /** From the entry of a train of the first passage to that of the train of the second that it clashes with. */
  spanSeconds: number;
  /** The least shift of either train that parts the two. */
  missingSeconds: number;
}

/** The worst clash between any trains of two passages, or between a passage's own trains if given twice. */
export function findClash(a: Passage, b: Passage, link?: Link): Clash | undefined {
  const after = entryGapSeconds(a, b, link);
  const step = gcd(a.line.intervalSeconds, b.line.intervalSeconds);
  if (a === b) return step < after ? { spanSeconds: step, missingSeconds: after - step } : undefined;

  // Spans strictly between -before and after clash. The spans that occur are `step` apart; take the most central.
  const before = entryGapSeconds(b, a, link);
  const lowest = Math.ceil((after - before - step) / 2);
  const spanSeconds = lowest + mod(b.enterSeconds - a.enterSeconds - lowest, step);
  const missingSeconds = Math.min(after - spanSeconds, spanSeconds + before);
  return missingSeconds > 0 ? { spanSeconds, missingSeconds } : undefined;
}
