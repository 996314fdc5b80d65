import type { Random } from "../../common/random.js";
import type { PrimaryDelay, SimulationOptions } from "../options.js";
import { isFirstDeparture } from "../trainEvents.js";
import type { RollOut } from "./rollOut.js";

/** Fills the primary delays of one day, by slot. */
export type DrawDay = (random: Random, primary: Float64Array) => void;

/**
 * Each event uses up one random number whatever the settings, in the order of the scenario's lines. So one seed gives
 * a scenario's timetables the same luck if their days have as many periods, and a higher probability or mean never
 * gives a smaller delay.
 */
export function primaryDelays({ graph, places, placeOf }: RollOut, options: SimulationOptions): DrawDay {
  const placesOf = { entry: [] as number[], trip: [] as number[], dwell: [] as number[] };
  graph.events.forEach((at, event) => {
    const kind = isFirstDeparture(at) ? "entry" : at.event === "ARRIVAL" ? "trip" : at.call.stops && "dwell";
    if (kind) placesOf[kind].push(placeOf[event]);
  });
  return (random, primary) => {
    for (let first = 0; first < primary.length; first += places) {
      const period = primary.subarray(first, first + places);
      for (const kind of ["entry", "trip", "dwell"] as const) draw(options[kind], placesOf[kind], random, period);
    }
  };
}

function draw(
  { probability, meanSeconds, distribution }: PrimaryDelay,
  places: number[],
  random: Random,
  period: Float64Array,
): void {
  const multiple = MULTIPLE_OF_MEAN[distribution];
  for (let index = 0; index < places.length; index++) {
    const luck = 1 - random.next();
    period[places[index]] = luck <= probability ? meanSeconds * multiple(luck / probability) : 0;
  }
}

/** The size that this share of the delays exceeds. */
const MULTIPLE_OF_MEAN: Record<PrimaryDelay["distribution"], (share: number) => number> = {
  EXPONENTIAL: (share) => -Math.log(share),
  UNIFORM: (share) => 2 * (1 - share),
  CONSTANT: () => 1,
};
