/**
 * Simulated annealing over the three moves. Penalties start low, so that chains can pass through each other and
 * push each other aside, and rise as the temperature falls.
 */
import { type Prices, type Search, TUNING } from "./search.js";

export interface Climate extends Prices {
  temperature: number;
}

/** The climate on a scale from 0, where nothing is settled, to 1, where all is. */
export function climateAt(progress: number): Climate {
  const between = (hot: number, cold: number): number => hot * (cold / hot) ** progress;
  return {
    temperature: between(TUNING.T0, TUNING.T1),
    base: between(TUNING.b0, TUNING.b1),
    stiffness: between(TUNING.k0, TUNING.k1),
  };
}

/** Anneals the given chains, while all others stay, from the climate at `from` to the coldest. Constraints may end broken. */
export function anneal(search: Search, chains: number[], work: number, from: number): void {
  const { kernel, random, budget } = search;
  const started = kernel.workDone();
  let [ruinWork, shiftWork] = [0, 0];
  search.focusOn(chains);
  search.resetPrices(climateAt(from), chains);

  for (let done = 0; done < work && chains.length > 0;) {
    const climate = climateAt(from + ((1 - from) * done) / work);
    for (const chain of chains) search.reprice(chain, climate, TUNING.g, TUNING.d);
    for (let move = 0; move < chains.length; move++) {
      if (budget.shouldStop()) return;
      const chain = random.pick(chains);
      const before = kernel.workDone();
      if (ruinWork < TUNING.rr * done) {
        search.ruinAndRecreate(chain, climate.temperature);
        ruinWork += kernel.workDone() - before;
      } else if (shiftWork < TUNING.cl * done) {
        search.shiftCluster(chain, climate.temperature);
        shiftWork += kernel.workDone() - before;
      } else search.redraw(chain, climate.temperature);
      done = kernel.workDone() - started;
    }
  }
}
