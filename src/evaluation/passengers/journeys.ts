import { mod, sum } from "../../common/arithmetic.js";
import { InputError } from "../../common/inputError.js";
import type { Timetable } from "../../scenario/timetable.js";
import { findByCode } from "../../scenario/unknownCode.js";
import type { JourneyOptions } from "../options.js";
import { type Train, trainOf } from "../train.js";
import { Router, type Step } from "./router.js";
import { type TimetableGraph, timetableGraph } from "./timetableGraph.js";

/** It leaves within the period, and its later times count on from there. */
export interface Journey {
  departureSeconds: number;
  arrivalSeconds: number;
  travelSeconds: number;
  transfers: number;
  legs: JourneyLeg[];
}

export interface JourneyLeg {
  train: Train;
  fromPoint: string;
  toPoint: string;
  departureSeconds: number;
  arrivalSeconds: number;
}

/** The journeys of one period by departure, without those for which waiting for a later one is at least as good. */
export function journeys(timetable: Timetable, options: JourneyOptions): Journey[] {
  const { points, itineraries, periodSeconds } = timetable.scenario;
  const [from, to] = (["from", "to"] as const).map((end) => findByCode(points, "point", options[end], [end]));
  if (from === to)
    throw InputError.of("INVALID_VALUE", `The journey starts at "${to.code}" too. Give another point.`, ["to"]);
  const callsThere = itineraries.flatMap(({ calls }) => calls.filter(({ point }) => point === from));
  const graph = timetableGraph(timetable, sum(callsThere.map(({ itinerary }) => itinerary.line.trainsPerPeriod)));
  const router = new Router(graph, options.transferPenaltySeconds);
  const candidates = graph.departuresAt[from.index].flatMap((departure) => {
    router.search([departure]);
    const route = router.routeTo(to.index);
    if (!route) return [];
    const steps = router.stepsOf(route).map((step) => graph.steps[step]);
    return journeyOf(timetable, graph, steps);
  });

  const cost = (journey: Journey): number => journey.travelSeconds + journey.transfers * options.transferPenaltySeconds;
  const isBetter = (other: Journey, journey: Journey): boolean => {
    const wait = mod(other.departureSeconds - journey.departureSeconds, periodSeconds);
    const saved = cost(journey) - wait - cost(other);
    return saved > 0 || (saved === 0 && (wait > 0 || other.transfers < journey.transfers));
  };
  return candidates
    .filter((journey) => !candidates.some((other) => isBetter(other, journey)))
    .sort((a, b) => a.departureSeconds - b.departureSeconds);
}

function journeyOf(timetable: Timetable, { events }: TimetableGraph, steps: Step[]): Journey {
  const departureSeconds = mod(events[steps[0].from].seconds, timetable.scenario.periodSeconds);
  let now = departureSeconds;
  const board = (event: number): JourneyLeg => {
    const { call, shiftSeconds } = events[event];
    const train = trainOf(timetable, call.itinerary, shiftSeconds);
    return { train, fromPoint: call.point.code, toPoint: call.point.code, departureSeconds: now, arrivalSeconds: now };
  };
  const legs = [board(steps[0].from)];
  for (const { to, duration, isTransfer } of steps) {
    now += duration;
    if (isTransfer) legs.push(board(to));
    else Object.assign(legs[legs.length - 1], { toPoint: events[to].call.point.code, arrivalSeconds: now });
  }
  return {
    departureSeconds,
    arrivalSeconds: now,
    travelSeconds: now - departureSeconds,
    transfers: legs.length - 1,
    legs,
  };
}
