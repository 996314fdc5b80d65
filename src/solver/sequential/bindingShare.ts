import { sum } from "../../common/arithmetic.js";
import type { Network } from "../../pesp/network.js";

export interface ConstraintCounts {
  /** All constraints that enter with a step. */
  added: number;
  /** Those of them that reach a bundle of an earlier step (thesis section 6.4.1). */
  binding: number;
}

/** `stepOf` gives the step at which an event enters. The origin belongs to every step. */
export function countConstraints(network: Network, stepOf: ArrayLike<number>, stepCount: number): ConstraintCounts[] {
  const counts = Array.from({ length: stepCount }, () => ({ added: 0, binding: 0 }));
  function count(event: number, other: number): void {
    const step = counts[Math.max(stepOf[event], stepOf[other])];
    step.added++;
    if (stepOf[event] !== stepOf[other] && event !== network.origin && other !== network.origin) step.binding++;
  }
  for (const { firstEvent, steps } of network.chains ?? []) counts[stepOf[firstEvent]].added += steps.length + 1;
  for (const { from, to } of network.activities) count(from, to);
  for (const { first, second } of network.orders ?? []) count(first, second);
  return counts;
}

export function bindingShare(counts: ConstraintCounts[]): number {
  return sum(counts.map(({ binding }) => binding)) / Math.max(1, sum(counts.map(({ added }) => added)));
}
