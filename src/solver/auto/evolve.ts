/** The last phase of `auto`: the population is improved and merged, narrows to its best, and that is polished. */
import type { Solution } from "../solution.js";
import { HIGHS_IMPROVERS, type Improver, polish, POLISH_EFFORT_PER_EVENT, SEARCH_IMPROVERS } from "./improvers.js";
import { Ledger } from "./ledger.js";
import { submit, type Workshop } from "./workshop.js";

/** Shares of the time that are left when a thread takes up the best of all threads, and when only the best remains. */
const ADOPTING_SHARE = 0.4;
const SOLO_SHARE = 0.15;
/** What checking a child counts as for each event, so that a run that must repeat moves on even if nothing else does. */
const CHECK_EFFORT_PER_EVENT = 1e-6;

export function evolve(workshop: Workshop): void {
  const { task, effort, population } = workshop;
  const horizon = effort.remaining();
  const size = population.members.length;
  const ledger = new Ledger(horizon / 4);

  function improveUntil(reserve: number): void {
    effort.reserve = reserve;
    while (!task.shouldStop() && !effort.isUsedUp()) {
      const left = effort.remaining() / horizon;
      if (left < ADOPTING_SHARE) population.add(task.best() ?? population.best);
      population.keepBest(Math.max(1, Math.ceil((size * (left - SOLO_SHARE)) / (1 - SOLO_SHARE))));
      const improver = ledger.next();
      const started = effort.spent();
      const gain = attempt(improver.improve, population.pickGood(task.random));
      ledger.record(improver, gain, effort.spent() - started);
    }
  }

  function attempt(improve: Improver["improve"], parent: Solution): number {
    effort.charge(CHECK_EFFORT_PER_EVENT * task.network.eventCount);
    const child = submit(workshop, improve(workshop, parent));
    if (workshop.hasHighsFailed) ledger.retire(HIGHS_IMPROVERS);
    return child ? population.replace(parent, child) : 0;
  }

  const polishReserve = Math.min(horizon / 3, 2 * POLISH_EFFORT_PER_EVENT * task.network.eventCount);
  ledger.admit(SEARCH_IMPROVERS);
  improveUntil(Math.max(polishReserve, SOLO_SHARE * horizon));
  ledger.admit(HIGHS_IMPROVERS.filter(({ needsClock }) => !(needsClock && effort.isRepeatable)));
  improveUntil(polishReserve);
  population.add(task.best() ?? population.best);
  if (!task.shouldStop()) attempt(polish, population.best);
  improveUntil(0);
}
