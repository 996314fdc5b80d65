/**
 * The shortest period in which the trains can run in their timetabled order, with technical times and no reserves.
 * It is the eigenvalue of the timetable as a max-plus system: the cycle of dependencies with the least slack decides.
 */
import { mod, sum } from "../../common/arithmetic.js";
import type { EventKind } from "../../scenario/documentValues.js";
import type { Timetable } from "../../scenario/timetable.js";
import { maxCycleRatio } from "../maxCycleRatio.js";
import type { MinimumPeriodOptions } from "../options.js";
import { rounded } from "../statistics.js";
import { type Train, trainOf } from "../train.js";
import { dependencyGraph, type DependencyKind } from "./dependencies.js";

export interface MinimumPeriod {
  /** 0 if no train depends on another. */
  minPeriodSeconds: number;
  /** Of the scenario's period. At 100 or more, a delay on the critical cycle never dies out. */
  utilisationPercent: number;
  /** How many periods the critical cycle spans. */
  cyclePeriods: number;
  criticalCycle: CriticalStep[];
}

/** An event of the critical cycle, and why the next one has to wait for it. */
export interface CriticalStep {
  train: Train;
  point: string;
  event: EventKind;
  /** Within the period. */
  atSeconds: number;
  dependency: DependencyKind;
  link?: string;
  minSeconds: number;
  bufferSeconds: number;
}

export function minimumPeriod(timetable: Timetable, { keepConnections }: MinimumPeriodOptions): MinimumPeriod {
  const { periodSeconds } = timetable.scenario;
  const { events, dependencies } = dependencyGraph(timetable);
  const binding = dependencies.filter(({ kind }) => keepConnections || kind !== "CONNECTION");
  const { ratio, arcs } = maxCycleRatio(events.length, binding) ?? { ratio: 0, arcs: [] };
  return {
    minPeriodSeconds: rounded(ratio * periodSeconds),
    utilisationPercent: rounded(ratio * 100),
    cyclePeriods: sum(arcs.map(({ spanSeconds }) => spanSeconds)) / periodSeconds,
    criticalCycle: arcs.map(({ from, kind, link, minSeconds, spanSeconds }) => {
      const { call, event, seconds, shiftSeconds } = events[from];
      return {
        train: trainOf(timetable, call.itinerary, shiftSeconds),
        point: call.point.code,
        event,
        atSeconds: mod(seconds, periodSeconds),
        dependency: kind,
        ...(link && { link: link.code }),
        minSeconds,
        bufferSeconds: spanSeconds - minSeconds,
      };
    }),
  };
}
