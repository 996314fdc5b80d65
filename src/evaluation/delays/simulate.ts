/** Monte Carlo simulation of delay propagation, with the key figures of thesis 3.4.6. */
import { Random } from "../../common/random.js";
import type { Call } from "../../scenario/scenario.js";
import type { Timetable } from "../../scenario/timetable.js";
import { journeySeconds } from "../durations.js";
import { expectWithin } from "../limits.js";
import type { SimulationOptions } from "../options.js";
import { most } from "../statistics.js";
import { isStopArrival } from "../trainEvents.js";
import { dependencyGraph } from "./dependencies.js";
import { primaryDelays } from "./primaryDelays.js";
import { isMissed, propagate, rollOut, type RollOut, slotsBefore, transfersIn } from "./rollOut.js";
import { type DelayStatistics, type Figures, MOST_BATCHES, summarise, Tally } from "./tally.js";

export interface DelaySimulation {
  options: SimulationOptions;
  overall: DelayStatistics;
  /** Those at which trains stop. */
  points: (DelayStatistics & { point: string })[];
  /** A missed connection counts for the line that came too late. */
  lines: (DelayStatistics & { line: string })[];
}

export function simulate(timetable: Timetable, options: SimulationOptions): DelaySimulation {
  const { points, lines } = timetable.scenario;
  const { days } = options;
  const model = rollOut(dependencyGraph(timetable), options.maxConnectionWaitSeconds);
  const runBatch = batchRunner(model, options);

  // Groups are numbered: the points, then the lines, then everything.
  const totals = Array.from({ length: points.length + lines.length + 1 }, () => new Tally());
  const figures: Figures[][] = totals.map(() => []);
  const batches = Math.min(days, MOST_BATCHES);
  for (let batch = 0; batch < batches; batch++) {
    const tallies = runBatch(Math.floor((days + batch) / batches));
    const everything = new Tally();
    for (const tally of tallies.slice(points.length)) everything.add(tally);
    [...tallies, everything].forEach((tally, group) => {
      totals[group].add(tally);
      figures[group].push(tally.figures());
    });
  }
  const statistics = totals.map((total, group) => summarise(total, figures[group], days));
  return {
    options,
    overall: statistics[statistics.length - 1],
    points: points
      .map(({ code, index }) => ({ point: code, ...statistics[index] }))
      .filter(({ arrivalsPerDay, connectionsPerDay }) => arrivalsPerDay + connectionsPerDay > 0),
    lines: lines.map(({ code, index }) => ({ line: code, ...statistics[points.length + index] })),
  };
}

/** Counting starts after whole periods that hold the longest journey, so that each counted train has run from its start. */
function warmUpSeconds(timetable: Timetable): number {
  const { itineraries, periodSeconds } = timetable.scenario;
  const longest = most(itineraries.map((itinerary) => journeySeconds(timetable, itinerary))) ?? 0;
  return Math.max(1, Math.ceil(longest / periodSeconds)) * periodSeconds;
}

/** Gives a function that simulates some more days, and returns their tallies for the points and the lines. */
function batchRunner(model: RollOut, options: SimulationOptions): (days: number) => Tally[] {
  const { places, graph } = model;
  const { points, lines } = graph.timetable.scenario;
  const warmUp = warmUpSeconds(graph.timetable);
  const [start, end] = [slotsBefore(model, warmUp), slotsBefore(model, warmUp + options.hours * 3600)];
  expectWithin(
    "simulatedEvents",
    end * options.days,
    "simulated arrivals and departures",
    "Simulate fewer days or hours.",
  );

  const delays = new Float64Array(end);
  const primary = new Float64Array(places > 0 ? Math.ceil(end / places) * places : 0);
  const [drawDay, random] = [primaryDelays(model, options), new Random(options.seed)];
  const transfers = transfersIn(model, start, end);
  const arrivals = [...graph.events.keys()].filter((event) => isStopArrival(graph.events[event]));

  return (days) => {
    const tallies = Array.from({ length: points.length + lines.length }, () => new Tally());
    const talliesOf = ({ point, itinerary }: Call): Tally[] => [
      tallies[point.index],
      tallies[points.length + itinerary.line.index],
    ];
    const counted = arrivals.map((event) => ({
      first: start + model.placeOf[event],
      into: talliesOf(graph.events[event].call),
    }));
    const feeders = transfers.map(({ feederSlot }) => talliesOf(graph.events[graph.order[feederSlot % places]].call));
    for (let day = 0; day < days; day++) {
      drawDay(random, primary);
      propagate(model, primary, delays);
      for (const { first, into } of counted)
        countArrivals(delays, first, places, into[0], into[1], options.punctualitySeconds);
      transfers.forEach((transfer, index) => {
        for (const tally of feeders[index]) {
          tally.connections++;
          if (isMissed(transfer, delays)) tally.missed++;
        }
      });
    }
    return tallies;
  };
}

/** Counts one event in each of its periods. */
function countArrivals(
  delays: Float64Array,
  first: number,
  places: number,
  point: Tally,
  line: Tally,
  punctualitySeconds: number,
): void {
  let arrivals = 0;
  let earlySeconds = 0;
  for (let slot = first; slot < delays.length; slot += places) {
    const delay = delays[slot];
    arrivals++;
    if (delay <= 0) earlySeconds -= delay;
    else {
      point.countLate(delay, punctualitySeconds);
      line.countLate(delay, punctualitySeconds);
    }
  }
  point.arrivals += arrivals;
  line.arrivals += arrivals;
  point.earlySeconds += earlySeconds;
  line.earlySeconds += earlySeconds;
}
