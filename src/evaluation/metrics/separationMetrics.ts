import { mod, sum } from "../../common/arithmetic.js";
import { range } from "../../common/collections.js";
import type { Call } from "../../scenario/scenario.js";
import { timesOf, type Timetable } from "../../scenario/timetable.js";
import { rounded } from "../statistics.js";
import { type ItineraryRef, refOf } from "../train.js";

/** A separation at one of its points. */
export interface SeparationMetrics {
  ruleIndex: number;
  point: string;
  itineraries: ItineraryRef[];
  idealGapSeconds: number;
  /** From each departure of a period to the next. */
  gapsSeconds: number[];
  /** The mean wait of passengers who come at random, with ideal gaps, as a share of that with these gaps. */
  evennessPercent: number;
}

export function separationMetrics(timetable: Timetable): SeparationMetrics[] {
  const { separations, periodSeconds } = timetable.scenario;
  return separations.flatMap(({ index, itineraries, departures }) =>
    departures.map(({ point, calls }) => {
      const times = calls.flatMap((call) => departuresInPeriod(timetable, call)).sort((a, b) => a - b);
      const gapsSeconds = times.map((time, place) => (times.at(place + 1) ?? times[0] + periodSeconds) - time);
      const ideal = periodSeconds / times.length;
      return {
        ruleIndex: index,
        point: point.code,
        itineraries: itineraries.map(refOf),
        idealGapSeconds: rounded(ideal),
        gapsSeconds,
        evennessPercent: rounded((100 * ideal * periodSeconds) / sum(gapsSeconds.map((gap) => gap ** 2))),
      };
    }),
  );
}

function departuresInPeriod(timetable: Timetable, call: Call): number[] {
  const { intervalSeconds, trainsPerPeriod } = call.itinerary.line;
  const first = mod(timesOf(timetable, call).departureSeconds, intervalSeconds);
  return range(trainsPerPeriod).map((train) => first + train * intervalSeconds);
}
