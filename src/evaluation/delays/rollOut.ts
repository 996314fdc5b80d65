/**
 * Delay propagation over a period that is repeated (thesis 3.4.6). The events of all periods lie in one array in the
 * order of their timetabled times, so whatever an event waits for lies a fixed number of slots before it.
 */
import { mod } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import { expectWithin } from "../limits.js";
import type { Dependency, DependencyGraph } from "./dependencies.js";

/** A place is an event's rank within the period, and its slot in a period is `period * places + place`. */
export interface RollOut {
  graph: DependencyGraph;
  places: number;
  /** By event. */
  placeOf: Int32Array;
  /** By place: the timetabled time within the period. */
  phases: Int32Array;
  /** By place: 0 for a departure, which is never early, and -Infinity for an arrival. */
  leastDelay: Float64Array;
  /** By place: the train's own event before, as slots back (0 for none), and the reserve since. */
  ownLag: Int32Array;
  ownBuffer: Float64Array;
  /** What other trains a place waits for lies from `firstWait[place]` to before `firstWait[place + 1]` below. */
  firstWait: Int32Array;
  waits: Dependency[];
  waitLag: Int32Array;
  waitBuffer: Float64Array;
  /** The greatest delay that the place takes on for it. */
  waitLimit: Float64Array;
}

export function rollOut(graph: DependencyGraph, maxConnectionWaitSeconds: number): RollOut {
  const { events, order, dependencies } = graph;
  const { periodSeconds } = graph.timetable.scenario;
  const places = order.length;
  const placeOf = new Int32Array(places);
  order.forEach((event, place) => (placeOf[event] = place));
  const phases = Int32Array.from(order, (event) => mod(events[event].seconds, periodSeconds));
  const lag = ({ from, to, spanSeconds }: Dependency): number => {
    const periods = Math.floor((phases[placeOf[from]] + spanSeconds) / periodSeconds);
    return Math.min(2 ** 31 - 1, periods * places + placeOf[to] - placeOf[from]);
  };
  // A violation is no delay: where the timetable gives less than the minimum, trains make do with that.
  const buffer = ({ spanSeconds, minSeconds }: Dependency): number => Math.max(0, spanSeconds - minSeconds);

  const isOwn = ({ kind }: Dependency): boolean => kind === "TRIP" || kind === "DWELL";
  const [ownLag, ownBuffer] = [new Int32Array(places), new Float64Array(places)];
  for (const dependency of dependencies.filter(isOwn)) {
    ownLag[placeOf[dependency.to]] = lag(dependency);
    ownBuffer[placeOf[dependency.to]] = buffer(dependency);
  }
  const waitsOf = groupBy(
    dependencies.filter((each) => !isOwn(each)),
    ({ to }) => to,
  );
  const firstWait = new Int32Array(places + 1);
  order.forEach((event, place) => (firstWait[place + 1] = firstWait[place] + (waitsOf.get(event)?.length ?? 0)));
  const waits = order.flatMap((event) => waitsOf.get(event) ?? []);
  return {
    graph,
    places,
    placeOf,
    phases,
    ownLag,
    ownBuffer,
    firstWait,
    waits,
    leastDelay: Float64Array.from(order, (event) => (events[event].event === "DEPARTURE" ? 0 : -Infinity)),
    waitLag: Int32Array.from(waits, lag),
    waitBuffer: Float64Array.from(waits, buffer),
    waitLimit: Float64Array.from(waits, ({ kind }) => (kind === "CONNECTION" ? maxConnectionWaitSeconds : Infinity)),
  };
}

/** How many events are timetabled before this time. That is also the first slot from this time on. */
export function slotsBefore({ graph, places, phases }: RollOut, seconds: number): number {
  const { periodSeconds } = graph.timetable.scenario;
  const within = phases.findIndex((phase) => phase >= seconds % periodSeconds);
  const slots = Math.floor(seconds / periodSeconds) * places + (within === -1 ? places : within);
  expectWithin("eventsPerDay", slots, "arrivals and departures in one simulated day", "Simulate fewer hours or lines.");
  return slots;
}

/**
 * Fills `delays` from the slot `start` on. A primary delay lengthens the trip or dwell that ends in its slot, or
 * holds up a first departure. Whatever happened before slot 0 was on time.
 */
export function propagate(model: RollOut, primary: Float64Array, delays: Float64Array, start = 0): void {
  const { places, leastDelay, ownLag, ownBuffer, firstWait, waitLag, waitBuffer, waitLimit } = model;
  let place = start % places;
  for (let slot = start; slot < delays.length; slot++) {
    const lag = ownLag[place];
    let delay = primary[slot] - ownBuffer[place] + (lag > 0 && lag <= slot ? delays[slot - lag] : 0);
    for (let wait = firstWait[place]; wait < firstWait[place + 1]; wait++) {
      const from = slot - waitLag[wait];
      const passedOn = (from >= 0 ? delays[from] : 0) - waitBuffer[wait];
      if (passedOn > delay && passedOn <= waitLimit[wait]) delay = passedOn;
    }
    delays[slot] = Math.max(delay, leastDelay[place]);
    if (++place === places) place = 0;
  }
}

/** A connection between two particular trains. */
export interface Transfer {
  feederSlot: number;
  onwardSlot: number;
  bufferSeconds: number;
}

/** The connections whose onward train leaves in these slots. */
export function transfersIn(model: RollOut, start: number, end: number): Transfer[] {
  const { places, placeOf, waits, waitLag, waitBuffer } = model;
  const found: Transfer[] = [];
  waits.forEach(({ kind, to }, wait) => {
    if (kind !== "CONNECTION") return;
    for (let onwardSlot = start + mod(placeOf[to] - start, places); onwardSlot < end; onwardSlot += places) {
      const feederSlot = onwardSlot - waitLag[wait];
      if (feederSlot >= 0) found.push({ feederSlot, onwardSlot, bufferSeconds: waitBuffer[wait] });
    }
  });
  return found.sort((a, b) => a.onwardSlot - b.onwardSlot);
}

export function isMissed({ feederSlot, onwardSlot, bufferSeconds }: Transfer, delays: Float64Array): boolean {
  return delays[feederSlot] - bufferSeconds > delays[onwardSlot];
}
