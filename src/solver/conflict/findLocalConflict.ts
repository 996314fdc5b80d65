import type { Network } from "../../pesp/network.js";
import type { Budget, Task } from "../task.js";
import { ConflictHunt } from "./conflictHunt.js";
import { explainPart } from "./explainInfeasibility.js";
import { Units } from "./units.js";

const hunts = new WeakMap<Network, ConflictHunt>();

/**
 * Tests small parts of the network until `budget` ends, first those around the `suspects`, which are chains.
 * A later call goes on where this one stopped. On a proof it explains it, in the task's own time, and returns true.
 */
export function findLocalConflict(task: Task, suspects: readonly number[] = [], budget: Budget = task): boolean {
  const { network } = task;
  const hunt = hunts.get(network) ?? new ConflictHunt(network, new Units(network));
  hunts.set(network, hunt);
  const infeasible = hunt.run(budget, hunt.units.ofChains(suspects));
  if (infeasible) explainPart(task, hunt.units, infeasible);
  return infeasible !== undefined;
}
