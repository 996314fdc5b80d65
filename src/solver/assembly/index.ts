/**
 * The search kernel, in AssemblyScript: it compiles to WebAssembly with SIMD. `search/kernel.ts` is its other side.
 * All memory is taken while the model is built; no move allocates.
 */
import { reserveRows } from "./redraw";
import { reserveCluster } from "./shift";

export { chainCost, lastOpponent, reprice } from "./costs";
export {
  addActivity,
  addChain,
  addOrder,
  addStep,
  allocate,
  movableAddress,
  plannedAddress,
  timesAddress,
  uncheckedAddress,
} from "./model";
export { seed } from "./random";
export { redraw } from "./redraw";
export { workDone } from "./rows";
export { shiftCluster, shiftMovable } from "./shift";

/** Ends the building of the model. */
export function finish(period: i32): void {
  reserveRows();
  reserveCluster(period);
}
