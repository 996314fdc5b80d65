/** The ways in which `auto` tries to make a better solution out of one that it has. */
import { lastEvent, type Times } from "../../pesp/network.js";
import { polishTimes, solveMilp } from "../milp/solveMilp.js";
import { windowsAround } from "../milp/timeWindows.js";
import { graft, growRegion, reheat } from "../search/regions.js";
import { TUNING } from "../search/search.js";
import { limited, type Solution } from "../task.js";
import type { Workshop } from "./workshop.js";

export interface Improver {
  name: string;
  /** Its share of the time before anything is known of what it gains. */
  share: number;
  usesHighs?: boolean;
  /** Only the clock can limit it, so a run that must repeat goes without. */
  needsClock?: boolean;
  improve(workshop: Workshop, parent: Solution): Times | undefined;
}

/** Of the period: how far the LP may move a time, and how far a MILP neighbourhood may. */
const POLISH_REACH = 1 / 40;
const NEIGHBOURHOOD_REACH = 1 / 10;
const NEIGHBOURHOOD_SECONDS = 1;
/** In a run that must repeat: what an LP counts as for each event. */
const POLISH_EFFORT_PER_EVENT = 1e-4;

/** Between the two, with small and large values as likely. */
function spread({ task }: Workshop, least: number, most: number): number {
  return least * (most / least) ** task.random.next();
}

function reheater(name: string, share: number, sizes: [number, number], sweeps: number, from: number): Improver {
  return {
    name,
    share,
    improve(workshop, parent) {
      const { search } = workshop;
      search.adopt(parent.times);
      const region = growRegion(search, spread(workshop, ...sizes));
      return reheat(search, region, sweeps, from) ? search.times() : undefined;
    },
  };
}

function merge({ task, search, population }: Workshop, parent: Solution): Times | undefined {
  const donors = [...population.members, task.best() ?? parent].filter(
    ({ objective }) => objective !== parent.objective,
  );
  if (donors.length === 0) return undefined;
  search.adopt(parent.times);
  return graft(search, task.random.pick(donors).times, TUNING.gs) ? search.times() : undefined;
}

export function polish({ task, effort }: Workshop, parent: Solution): Times | undefined {
  effort.charge(POLISH_EFFORT_PER_EVENT * task.network.eventCount);
  return polishTimes(task.network, task, parent.times, Math.ceil(POLISH_REACH * task.network.period));
}

function solveNeighbourhood(workshop: Workshop, parent: Solution): Times | undefined {
  const { task, search } = workshop;
  const reaches = new Int32Array(task.network.eventCount);
  for (const index of growRegion(search, spread(workshop, 6, 24))) {
    const chain = search.kernel.chains[index];
    reaches.fill(Math.ceil(NEIGHBOURHOOD_REACH * task.network.period), chain.firstEvent, lastEvent(chain) + 1);
  }
  const budget = limited(task, NEIGHBOURHOOD_SECONDS);
  const windows = windowsAround(parent.times, (event) => reaches[event]);
  return solveMilp(task.network, budget, { start: parent.times, windows }).times;
}

export const IMPROVERS = (): Improver[] => [
  reheater("small regions", TUNING.s1, [4, 16], TUNING.w1, TUNING.f1),
  reheater("large regions", TUNING.s2, [16, 80], TUNING.w2, TUNING.f2),
  reheater("refinement", TUNING.s3, [30, 120], TUNING.w3, TUNING.f3),
  { name: "merging", share: TUNING.s4, improve: merge },
  { name: "LP polish", share: TUNING.s5, usesHighs: true, improve: polish },
  { name: "MILP neighbourhoods", share: TUNING.s6, usesHighs: true, needsClock: true, improve: solveNeighbourhood },
];
