/**
 * Planning for the passengers (thesis section 7.3): weigh the network by the routed demand, solve, and route again.
 * With the routes held still a solve can only gain, and so can the next routing. But a timetable and its routes soon
 * confirm each other, so each round also gives some weight to routes that earlier timetables had.
 */
import type { Network, Times } from "../../pesp/network.js";
import type { SolverOptions } from "../../solver/options.js";
import { solve } from "../../solver/solve.js";
import type { Clock } from "../clock.js";

/** Passengers by trip, dwell or transfer, under keys that only the model knows. */
export type Loads = Map<number, number>;

export interface PassengerModel {
  route(times: Times): { travelTime: number; loads: Loads };
  /** A network whose objective is the travel time of passengers who keep these routes. */
  weigh(loads: Loads): Network;
}

export interface Travelled {
  times: Times;
  /** Of all passengers, with transfer penalties. */
  travelTime: number;
}

export interface Rounds {
  options: SolverOptions;
  clock: Clock;
  signal?: AbortSignal;
  onBetter: (best: Travelled) => void;
}

const ROUNDS_IN_LIMIT = 40;
const SHORTEST_ROUND_SECONDS = 1;
const ROUND_PER_SETUP = 4;
/** Rounds that were solved exactly and gained nothing, after which more will not help. */
const MOST_SETTLED_ROUNDS = 3;
/** The share of the earlier routes in the weights of successive rounds. */
const MEMORY = [0, 0.5, 0];

/** Starts from feasible times, which it reports first. Returns the best that it has found. */
export async function improveTravelTime(model: PassengerModel, first: Times, rounds: Rounds): Promise<Travelled> {
  const { options, clock, signal, onBetter } = rounds;
  const { workLimit, stallSeconds = Infinity, seed = 0 } = options;
  let roundSeconds = Math.max(SHORTEST_ROUND_SECONDS, clock.remainingSeconds() / ROUNDS_IN_LIMIT);
  let current = { times: first, ...model.route(first) };
  let [best, bestAt, remembered, settled] = [current, clock.elapsedSeconds(), current.loads, 0];
  onBetter({ times: best.times, travelTime: best.travelTime });

  for (let round = 0; round < (workLimit ? ROUNDS_IN_LIMIT : Infinity) && settled < MOST_SETTLED_ROUNDS; round++) {
    const seconds = Math.min(workLimit ? Infinity : roundSeconds, clock.remainingSeconds());
    if (signal?.aborted || seconds === 0 || clock.elapsedSeconds() - bestAt > stallSeconds) break;
    const network = model.weigh(blend(current.loads, remembered, MEMORY[round % MEMORY.length]));
    const limits = { timeLimitSeconds: seconds, workLimit: workLimit && workLimit / ROUNDS_IN_LIMIT };
    const {
      solution,
      outcome,
      firstFeasibleSeconds = seconds,
    } = await solve(network, { ...options, ...limits, seed: seed + round, start: current.times }, { signal });
    // The start is reported at once, so this is how long the solver takes to get going.
    roundSeconds = Math.max(roundSeconds, ROUND_PER_SETUP * firstFeasibleSeconds);
    if (!solution) continue;
    current = { times: solution.times, ...model.route(solution.times) };
    remembered = blend(current.loads, remembered, 0.8);
    settled = outcome === "OPTIMAL" ? settled + 1 : 0;
    if (current.travelTime >= best.travelTime) continue;
    [best, bestAt, settled] = [current, clock.elapsedSeconds(), 0];
    onBetter({ times: best.times, travelTime: best.travelTime });
  }
  return best;
}

function blend(loads: Loads, others: Loads, shareOfOthers: number): Loads {
  const blended: Loads = new Map([...loads].map(([key, load]) => [key, load * (1 - shareOfOthers)]));
  if (shareOfOthers > 0)
    for (const [key, load] of others) blended.set(key, (blended.get(key) ?? 0) + load * shareOfOthers);
  return blended;
}
