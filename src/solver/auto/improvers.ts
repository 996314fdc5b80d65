/** The ways in which `auto` tries to make a better solution out of one that it has. */
import { lastEvent, type Times } from "../../pesp/network.js";
import { polishTimes, solveMilp } from "../milp/solveMilp.js";
import { windowsAround } from "../milp/timeWindows.js";
import { graft, growRegion, reheat } from "../search/regions.js";
import type { Solution } from "../solution.js";
import { limited } from "../task.js";
import { withHighs, type Workshop } from "./workshop.js";

export interface Improver {
  /** Its share of the time before anything is known of what it gains. */
  share: number;
  /** Only the clock can limit it, so a run that must repeat goes without. */
  needsClock?: boolean;
  improve: (workshop: Workshop, parent: Solution) => Times | undefined;
}

/** Of the period: how far the LP may move a time, and how far a MILP neighbourhood may. */
const POLISH_REACH = 1 / 40;
const NEIGHBOURHOOD_REACH = 1 / 10;
const MERGE_SWEEPS = 60;
const NEIGHBOURHOOD_SECONDS = 1;
/** About what the LP takes for each event. A run that must repeat books this in place of its time. */
export const POLISH_EFFORT_PER_EVENT = 1e-4;

/** Between the two, with small and large values as likely. */
function spread({ task }: Workshop, least: number, most: number): number {
  return least * (most / least) ** task.random.next();
}

interface Reheating {
  /** The least and most chains of the region. */
  sizes: [number, number];
  sweeps: number;
  /** The climate to start in. */
  from: number;
}

function reheating({ sizes, sweeps, from }: Reheating): Improver["improve"] {
  return (workshop, parent) => {
    const { search } = workshop;
    search.adopt(parent.times);
    const region = growRegion(search, spread(workshop, ...sizes));
    return reheat(search, region, sweeps, from) ? search.times() : undefined;
  };
}

function merge({ task, search, population }: Workshop, parent: Solution): Times | undefined {
  const donors = [...population.members, task.best() ?? parent].filter(
    ({ objective }) => objective !== parent.objective,
  );
  if (donors.length === 0) return undefined;
  search.adopt(parent.times);
  return graft(search, task.random.pick(donors).times, MERGE_SWEEPS) ? search.times() : undefined;
}

export function polish(workshop: Workshop, parent: Solution): Times | undefined {
  const { task, effort } = workshop;
  return withHighs(workshop, () => {
    effort.charge(POLISH_EFFORT_PER_EVENT * task.network.eventCount);
    return polishTimes(task.network, task, parent.times, Math.ceil(POLISH_REACH * task.network.period));
  });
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
  return withHighs(workshop, () => solveMilp(task.network, budget, { start: parent.times, windows }).times);
}

export const SEARCH_IMPROVERS: Improver[] = [
  { share: 1, improve: reheating({ sizes: [4, 16], sweeps: 60, from: 0.1 }) },
  { share: 2, improve: reheating({ sizes: [16, 80], sweeps: 80, from: 0.2 }) },
  { share: 1, improve: reheating({ sizes: [30, 120], sweeps: 30, from: 0.8 }) },
  { share: 4, improve: merge },
];

/** They come last, as no annealed child, however good its pattern, could replace a parent that HiGHS has polished. */
export const HIGHS_IMPROVERS: Improver[] = [
  { share: 1, improve: polish },
  { share: 1, needsClock: true, improve: solveNeighbourhood },
];
