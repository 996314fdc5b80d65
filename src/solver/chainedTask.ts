import { withChains } from "../pesp/withChains.js";
import type { Solution } from "./solution.js";
import type { Task } from "./task.js";

/**
 * The task on a network with chains, for methods that plan chain by chain. Solutions and bounds are translated.
 * Constraints are not: explain an infeasibility on the original task. A task that has chains comes back as it is.
 */
export function chainedTask(task: Task): Task {
  const chained = withChains(task.network);
  if (chained.network === task.network) return task;
  const { start } = task.options;
  const translate = ({ times, objective }: Solution): Solution => ({
    times: Int32Array.from(chained.toChained(times)),
    objective: objective - chained.objectiveOffset,
  });
  return {
    ...task,
    network: chained.network,
    options: { ...task.options, start: start && chained.toChained(start) },
    best: () => {
      const best = task.best();
      return best && translate(best);
    },
    offer: (times) => task.offer(chained.toOriginal(times)),
    raiseBound: (lowerBound) => task.raiseBound(lowerBound + chained.objectiveOffset),
  };
}
