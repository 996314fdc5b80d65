/** Which trains stand at a station when, and how many platform tracks that takes (thesis 2.4.1). */
import { mod } from "../common/arithmetic.js";
import { range } from "../common/collections.js";
import type { Call, Point } from "../scenario/scenario.js";
import { timesOf, type Timetable } from "../scenario/timetable.js";
import { callsAt, isLastCall } from "./callTimes.js";
import { findItem, type PointLabel, pointLabel } from "./labels.js";
import type { ViewOptions } from "./options.js";
import { assignTracks } from "./platformTracks.js";
import { unroll } from "./timeSpan.js";
import { type TrainLabel, trainLabel } from "./trainLabel.js";

const DEFAULT_CLEARANCE_SECONDS = 120;

export interface StationOccupation {
  point: PointLabel;
  periodSeconds: number;
  clearanceSeconds: number;
  /** The most that are blocked at once. No fewer will do, and the stays use exactly these. */
  platformTracks: number;
  /** If false, a train that stands here at the period's end is on another track than the one a period before it. */
  sameTracksEveryPeriod: boolean;
  /** All that block a track within the period, so also those that began before it. */
  stays: Stay[];
  /** Trains that do not stop. They need no platform. */
  passes: Stay[];
}

export interface Stay {
  /** Absent if the train starts here. */
  arriving?: TrainLabel;
  /** Absent if the train ends here. After a turnaround it is another train than the arriving one. */
  departing?: TrainLabel;
  startSeconds: number;
  endSeconds: number;
  /** From 1. */
  platformTrack?: number;
}

/** One train at one call. */
interface Visit {
  call: Call;
  shift: number;
}

/** A stay that starts in the period. */
interface PeriodicStay {
  arrival?: Visit;
  departure?: Visit;
  startSeconds: number;
  endSeconds: number;
}

export function stationOccupation(timetable: Timetable, options: ViewOptions<"stationOccupation">): StationOccupation {
  const { points, periodSeconds } = timetable.scenario;
  const point = findItem(points, "point", options.point, ["point"]);
  const { clearanceSeconds = DEFAULT_CLEARANCE_SECONDS } = options;
  const periodic = joinTurnarounds(timetable, point, staysOfCalls(timetable, point));
  const stops = (stay: PeriodicStay): boolean => [stay.arrival, stay.departure].some((visit) => visit?.call.stops);

  function withinPeriod(stays: PeriodicStay[], blockedSeconds: number): (Stay & { identity: PeriodicStay })[] {
    const stretches = stays.map((stay) => ({
      stay,
      startSeconds: stay.startSeconds,
      endSeconds: stay.endSeconds + blockedSeconds,
      intervalSeconds: periodSeconds,
      callCount: 1,
    }));
    return unroll(stretches, { fromSeconds: 0, toSeconds: periodSeconds }).map(([{ stay }, later]) => ({
      identity: stay,
      arriving: stay.arrival && trainLabel(timetable, stay.arrival.call.itinerary, stay.arrival.shift + later),
      departing: stay.departure && trainLabel(timetable, stay.departure.call.itinerary, stay.departure.shift + later),
      startSeconds: stay.startSeconds + later,
      endSeconds: stay.endSeconds + later,
    }));
  }

  // The track is free again in the second in which the clearance ends.
  const stays = withinPeriod(periodic.filter(stops), clearanceSeconds - 1);
  const passes = withinPeriod(
    periodic.filter((stay) => !stops(stay)),
    0,
  );
  const { tracks, count, repeats } = assignTracks(
    stays.map((stay) => ({ ...stay, endSeconds: stay.endSeconds + clearanceSeconds })),
  );
  const published = ({ arriving, departing, startSeconds, endSeconds }: Stay): Stay => ({
    arriving,
    departing,
    startSeconds,
    endSeconds,
  });
  return {
    point: pointLabel(point),
    periodSeconds,
    clearanceSeconds,
    platformTracks: count,
    sameTracksEveryPeriod: repeats,
    stays: stays.map((stay, index) => ({ ...published(stay), platformTrack: tracks[index] + 1 })),
    passes: passes.map(published),
  };
}

function staysOfCalls(timetable: Timetable, point: Point): PeriodicStay[] {
  return callsAt(timetable, point).flatMap((call) => {
    const { intervalSeconds, trainsPerPeriod } = call.itinerary.line;
    const { arrivalSeconds, departureSeconds } = timesOf(timetable, call);
    return range(trainsPerPeriod).map((train) => {
      const startSeconds = mod(arrivalSeconds, intervalSeconds) + train * intervalSeconds;
      const visit = { call, shift: startSeconds - arrivalSeconds };
      return {
        arrival: call.index > 0 ? visit : undefined,
        departure: isLastCall(call) ? undefined : visit,
        startSeconds,
        endSeconds: startSeconds + Math.max(0, departureSeconds - arrivalSeconds),
      };
    });
  });
}

/** Where the scenario has a turnaround, the arriving train stays until it leaves again. Short waits pair up first. */
function joinTurnarounds({ scenario }: Timetable, point: Point, stays: PeriodicStay[]): PeriodicStay[] {
  const remaining = new Set(stays);
  const joined: PeriodicStay[] = [];
  for (const { from, to, minSeconds } of scenario.turnarounds.filter((turnaround) => turnaround.point === point)) {
    const starts = stays.filter(({ departure }) => departure?.call === to);
    const pairs = stays
      .filter(({ arrival }) => arrival?.call === from)
      .flatMap((end) =>
        starts.map((start) => {
          const wait = minSeconds + mod(start.startSeconds - end.startSeconds - minSeconds, scenario.periodSeconds);
          return { end, start, wait };
        }),
      )
      .sort((a, b) => a.wait - b.wait);
    for (const { end, start, wait } of pairs) {
      if (!remaining.has(end) || !remaining.has(start)) continue;
      remaining.delete(end);
      remaining.delete(start);
      const endSeconds = end.startSeconds + wait;
      const shift = (start.departure?.shift ?? 0) + endSeconds - start.startSeconds;
      joined.push({ ...end, departure: { call: to, shift }, endSeconds });
    }
  }
  return [...remaining, ...joined];
}
