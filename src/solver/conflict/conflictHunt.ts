import type { Network } from "../../pesp/network.js";
import type { Budget } from "../task.js";
import { localParts } from "./localParts.js";
import { overfullPart } from "./overfullPart.js";
import type { Part } from "./part.js";
import { FIRST_TEST_SECONDS, TEST_TIME_GROWTH, testPart } from "./testPart.js";
import type { Units } from "./units.js";

/** A search for an infeasible part among some units, which can be paused and taken up again. */
export class ConflictHunt {
  /** By part: for how long it has been tested without a verdict, or `Infinity` if it is feasible. */
  private readonly tested = new Map<string, number>();
  private testSeconds = FIRST_TEST_SECONDS;
  private counted = false;

  constructor(
    private readonly network: Network,
    readonly units: Units,
    private readonly among = units.all,
  ) {}

  /** Returns nothing once the budget has ended or every part is known to be feasible. */
  run(budget: Budget, suspects: number[] = []): Part | undefined {
    const overfull = !this.counted && overfullPart(this.network, this.units.partOf(this.among));
    if (overfull) return overfull;
    this.counted = true;
    for (; ; this.testSeconds *= TEST_TIME_GROWTH) {
      let undecided = false;
      for (const { key, constraints } of localParts(this.units, this.among, suspects)) {
        if (budget.shouldStop()) return undefined;
        if ((this.tested.get(key) ?? 0) < this.testSeconds) {
          const part = constraints();
          const verdict = testPart(this.network, part, budget, this.testSeconds);
          if (verdict === "infeasible") return part;
          if (verdict === "feasible") this.tested.set(key, Infinity);
          else if (!budget.shouldStop()) this.tested.set(key, this.testSeconds);
        }
        undecided ||= this.tested.get(key) !== Infinity;
      }
      if (!undecided) return undefined;
    }
  }
}
