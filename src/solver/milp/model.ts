import type { Network } from "../../pesp/network.js";
import type { BoundedSpan } from "../../pesp/stretches.js";
import type { Expression, Program } from "./program.js";

/** A network as a program. Variables, rows and costs may be added to the program before it runs. */
export interface Model {
  network: Network;
  program: Program;
  /** The unwrapped times that a solution of the program stands for. They need not be whole. */
  timesAt(values: Float64Array): Float64Array;
}

export function addSpanCost(program: Program, span: BoundedSpan, tension: Expression): void {
  const { weight, omitted = 0, anchor } = span;
  program.addCost(tension, weight);
  program.offset += weight * omitted;
  if (anchor) program.addDistanceCost(tension, { lower: anchor.time, upper: anchor.time }, anchor.weight);
}
