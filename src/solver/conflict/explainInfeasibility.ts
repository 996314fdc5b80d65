import { shareOf, type Task } from "../task.js";
import { ConflictHunt } from "./conflictHunt.js";
import type { Part } from "./part.js";
import { shrinkConflict } from "./shrinkConflict.js";
import { Units } from "./units.js";

/** Shrinking tests parts nearly as large as the proof. Beyond this many units, a small one inside is sought first. */
const MOST_UNITS_TO_SHRINK = 5;
const HUNT_SHARE = 0.3;
const LONGEST_HUNT_SECONDS = 10;
/** The rest of the time is left to the caller, for repairs. */
const SHRINK_SHARE = 0.7;
/** For a solve without a time limit. */
const LONGEST_SHRINK_SECONDS = 3600;

/**
 * Call it with a proof that the constraints among these events, by default all, cannot hold together. Reports it at
 * once, then ever smaller ones.
 */
export function explainInfeasibility(task: Task, events?: readonly number[]): void {
  const units = new Units(task.network);
  const among = events ? units.ofEvents(events) : units.all;
  const proof = units.partOf(among);
  task.reportInfeasible({ constraints: proof, minimal: false });
  const hunt = new ConflictHunt(task.network, units, among);
  const local =
    among.length > MOST_UNITS_TO_SHRINK ? hunt.run(shareOf(task, HUNT_SHARE, LONGEST_HUNT_SECONDS)) : undefined;
  explainPart(task, units, local ?? proof);
}

export function explainPart(task: Task, units: Units, infeasible: Part): void {
  task.reportInfeasible({ constraints: infeasible, minimal: false });
  task.note("No timetable exists. Narrowing down the rules that contradict each other.");
  const budget = shareOf(task, SHRINK_SHARE, LONGEST_SHRINK_SECONDS);
  shrinkConflict(task.network, units, infeasible, budget, (smaller) => task.reportInfeasible(smaller));
}
