import { objective } from "../../pesp/evaluate.js";
import type { Times } from "../../pesp/network.js";
import type { Search } from "../search/search.js";
import { asSolution, type Solution } from "../solution.js";
import type { Task } from "../task.js";
import type { Effort } from "./effort.js";
import type { Population } from "./population.js";

/** All that one thread of `auto` works with. The task's network has chains. */
export interface Workshop {
  task: Task;
  search: Search;
  effort: Effort;
  population: Population;
}

/** The times as a solution, if they are one. It is also offered as the solve's best. */
export function submit({ task }: Workshop, times: Times | undefined): Solution | undefined {
  if (!times) return undefined;
  // The task checks only what could be its best.
  return task.offer(times) ? { times, objective: objective(task.network, times) } : asSolution(task.network, times);
}

/** The search does not need HiGHS, so a failure of it costs only the step at hand. Returns whether there was none. */
export function survivingHighs({ task }: Workshop, step: () => void): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (!(error instanceof Error) || !/highs|abort/i.test(`${error.name} ${error.message}`)) throw error;
    task.note(`HiGHS failed, and the search goes on without it: ${error.message}`);
    return false;
  }
}
