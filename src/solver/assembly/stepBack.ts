/** One step of the dynamic programme: from the cost to go at a step's end to that at its start. */
import { events, mod, planned, Side, times } from "./model";
import { addHinge, addWork, cellAt, copy, reachAhead } from "./rows";

/** The sides of the current step that bind it. */
const active: Side[] = [];
let activeCount = 0;

export function reserveSides(count: i32): void {
  active.length = max(active.length, count);
}

/**
 * Chooses, for a step that starts at slack time `start`, which gap between the other trains it runs in.
 * The gap changes in the middle of the start times that no duration can save, so no valid run is lost.
 */
export function chooseGaps(at: i32, start: i32): void {
  const event = events[at];
  activeCount = 0;
  for (let each = 0; each < event.sides.length; each++) {
    const side = event.sides[each];
    if (!planned[side.otherChain]) continue;
    const startFloor = times[side.withStart] + side.lower - event.offset;
    const endFloor = times[side.withEnd] + side.lower - event.offset - event.lower;
    const lastStart = min(startFloor, endFloor) + side.span;
    const nextStart = max(startFloor, endFloor - event.range) + side.period;
    const switchAt = (lastStart + nextStart + 1) >> 1;
    const shift = start + 1 + mod(switchAt - start - 1, side.period) - switchAt;
    side.startFloor = startFloor + shift;
    side.endFloor = endFloor + shift;
    side.switchAt = switchAt + shift;
    active[activeCount++] = side;
  }
  addWork(4 + 6 * activeCount);
}

/** Adds the penalty for being outside [floor, floor + span] to a row whose first cell is slack time `start`. */
function addMisfit(row: usize, cells: i32, start: i32, floor: i32, side: Side): void {
  const penalty = side.price.penalty;
  const early = floor - start;
  if (early > 0) addHinge(row, min(early, cells), penalty * <f32>early, -penalty);
  const lastFit = early + side.span;
  const from = max(0, lastFit + 1);
  if (from < cells) addHinge(cellAt(row, from), cells - from, penalty * <f32>(from - lastFit), penalty);
}

/** Copies the cost to go of `cells` end times from `start` on, and adds what the chosen gaps charge for them. */
export function priceEnds(row: usize, next: usize, cells: i32, start: i32): void {
  copy(row, next, cells);
  for (let each = 0; each < activeCount; each++) addMisfit(row, cells, start, active[each].endFloor, active[each]);
  addWork(4 + (cells >> 2) + 8 * activeCount);
}

/** Fills `row` for `cells` slack times from `base` on. `next` has to be filled `range` cells further. */
export function stepBack(at: i32, row: usize, next: usize, base: i32, cells: i32, range: i32): void {
  const event = events[at];
  chooseGaps(at, base);
  // Piece by piece, each as far as the step stays in the same gaps.
  for (let from = 0; from < cells;) {
    let to = cells;
    for (let each = 0; each < activeCount; each++) to = min(to, active[each].switchAt - base);

    const piece = cellAt(row, from);
    priceEnds(piece, cellAt(next, from), to - from + range, base + from);
    reachAhead(piece, to - from, range, event.drawnWeight);
    for (let each = 0; each < activeCount; each++) {
      const side = active[each];
      addMisfit(piece, to - from, base + from, side.startFloor, side);
      const shift = side.switchAt === base + to ? side.period : 0;
      side.startFloor += shift;
      side.endFloor += shift;
      side.switchAt += shift;
    }
    from = to;
  }
}
