/** How tightly trains follow each other, and how full that makes each track. */
import { mod, sum } from "../common/arithmetic.js";
import type { Link } from "../scenario/scenario.js";
import { entryGapSeconds, type Passage } from "./passages.js";

/** One train of a passage. */
export interface Run {
  passage: Passage;
  /** How much later than the timetabled train it runs. */
  shiftSeconds: number;
  enterSeconds: number;
}

/** A train and the next one on its track. */
export interface Succession {
  leader: Run;
  follower: Run;
  /** The least time between their entries that keeps the track rules. */
  neededSeconds: number;
  /** What the timetable gives beyond that. It is negative in a violation. */
  bufferSeconds: number;
}

/** The trains that enter within one period, in their order. */
export function runsOf(passages: Passage[]): Run[] {
  const runs: Run[] = [];
  for (const passage of passages) {
    const { intervalSeconds, trainsPerPeriod } = passage.line;
    for (let train = 0; train < trainsPerPeriod; train++) {
      const enterSeconds = mod(passage.enterSeconds, intervalSeconds) + train * intervalSeconds;
      runs.push({ passage, shiftSeconds: enterSeconds - passage.enterSeconds, enterSeconds });
    }
  }
  return runs.sort(
    (a, b) =>
      a.enterSeconds - b.enterSeconds ||
      a.passage.leaveSeconds - a.passage.enterSeconds - (b.passage.leaveSeconds - b.passage.enterSeconds),
  );
}

/** The run at a place in the endless order of trains: past the last of one period comes the first of the next. */
export function runAt(runs: Run[], place: number, periodSeconds: number): Run {
  const run = runs[mod(place, runs.length)];
  const later = Math.floor(place / runs.length) * periodSeconds;
  if (later === 0) return run;
  return { passage: run.passage, shiftSeconds: run.shiftSeconds + later, enterSeconds: run.enterSeconds + later };
}

export function successions(passages: Passage[], link: Link, periodSeconds: number): Succession[] {
  return runsOf(passages).map((leader, place, runs) => {
    const follower = runAt(runs, place + 1, periodSeconds);
    const neededSeconds = entryGapSeconds(leader.passage, follower.passage, link);
    const bufferSeconds = follower.enterSeconds - leader.enterSeconds - neededSeconds;
    return { leader, follower, neededSeconds, bufferSeconds };
  });
}

/** The share of the period that the trains of a track need when they are pushed together, in their order. */
export function occupationPercent(onTrack: Succession[], periodSeconds: number): number {
  return Math.round((10_000 * sum(onTrack.map(({ neededSeconds }) => neededSeconds))) / periodSeconds) / 100;
}
