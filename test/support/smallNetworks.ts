import { gcd, sum } from "../../src/common/arithmetic.js";
import { groupBy, range } from "../../src/common/collections.js";
import { Random } from "../../src/common/random.js";
import { objective, tension, violatedConstraints } from "../../src/pesp/evaluate.js";
import { type Activity, chainOfEvents, type Network, type Times } from "../../src/pesp/network.js";

/** A network small enough for brute force. Over the seeds every feature appears, and about a third is infeasible. */
export function smallNetwork(seed: number): Network {
  const random = new Random(seed);
  const between = (lower: number, upper: number) => lower + random.below(upper - lower + 1);
  const chance = (probability: number) => random.next() < probability;
  const period = random.pick([6, 7, 8, 12]);
  const periods = [period, period, period, ...[2, 3].filter((n) => period % n === 0).map((n) => period / n)];
  const network: Required<Omit<Network, "origin">> & Network = {
    period,
    eventCount: 0,
    activities: [],
    chains: [],
    orders: [],
    anchors: [],
  };

  const chainCount = random.pick([0, 1, 2, 2, 3, 3]);
  for (const index of range(chainCount)) {
    const steps = range(between(1, chainCount === 3 ? 2 : 3)).map(() => {
      const lower = between(0, chance(0.1) ? period + 2 : 3);
      return { lower, upper: lower + random.pick([0, 1, 1, 2]), weight: random.pick([0, 1, 1, 2.5]) };
    });
    const [least, most] = [sum(steps.map((step) => step.lower)), sum(steps.map((step) => step.upper))];
    const minTotal = between(least, Math.min(most, least + 1));
    network.chains.push({
      firstEvent: network.eventCount,
      steps,
      minTotal,
      maxTotal: between(minTotal, minTotal + 2),
      period: random.pick(periods),
      bundle: chance(0.2) ? 0 : index,
      rank: between(0, 1),
      places: range(steps.length + 1).map(() => between(0, 3)),
    });
    network.eventCount += steps.length + 1;
  }
  network.eventCount += chainCount === 0 ? between(1, 4) : chainCount === 3 ? 0 : between(0, 1);
  if (chance(0.3)) network.origin = network.eventCount++;

  const chainOf = chainOfEvents(network);
  const periodOf = (event: number) => network.chains[chainOf[event]]?.period ?? period;
  for (let count = between(1, 6); count > 0; count--) {
    const [from, to] = [random.below(network.eventCount), random.below(network.eventCount)];
    const own = gcd(gcd(periodOf(from), periodOf(to)), random.pick(periods));
    const lower = between(-own, 2 * own);
    const upper = lower + (chance(0.01) ? -1 : chance(0.4) ? between(own - 1, own + 2) : between(own >> 2, own - 1));
    const weight = random.pick([0, 0.25, 1, 3]);
    network.activities.push({ from, to, lower, upper, weight, period: own, mirrored: chance(0.12) });
  }

  const stepEvents = network.chains.flatMap(({ firstEvent, steps }) => steps.map((_, step) => firstEvent + step));
  for (let count = stepEvents.length > 1 ? between(0, 2) : 0; count > 0; count--) {
    let [first, second] = random.shuffle(stepEvents);
    const [opposed, own] = [chance(0.4), gcd(periodOf(first), periodOf(second))];
    // Orders come in runs along a track, as those of two trains do.
    do {
      network.orders.push({ first, second, opposed, lower: between(0, 1), upper: own - between(0, 1), period: own });
      [first, second] = [first + 1, second + (opposed ? -1 : 1)];
    } while (first !== second && stepEvents.includes(first) && stepEvents.includes(second) && chance(0.7));
  }

  for (let count = chance(0.25) ? between(1, 3) : 0; count > 0; count--) {
    const event = random.below(network.eventCount);
    network.anchors.push({ event, time: between(0, 2 * period), weight: between(1, 2), period: periodOf(event) });
  }
  return network;
}

/** The optimum over all times, or nothing if no times keep every constraint. */
export function bruteForce(network: Network): { times: Times; objective: number } | undefined {
  const chainOf = chainOfEvents(network);
  const times = new Int32Array(network.eventCount);
  let best: { times: Times; objective: number } | undefined;

  const endingAt = groupBy(network.activities, ({ from, to }) => Math.max(from, to));
  const isBroken = (activity: Activity) => tension(network, activity, times) > activity.upper;

  const visit = (event: number): void => {
    if (endingAt.get(event - 1)?.some(isBroken)) return;
    if (event === network.eventCount) {
      const cost = objective(network, times);
      if (cost < (best?.objective ?? Infinity) && violatedConstraints(network, times).length === 0) {
        best = { times: times.slice(), objective: cost };
      }
      return;
    }
    const chain = network.chains?.[chainOf[event]];
    const step = chain?.steps[event - chain.firstEvent - 1];
    const earliest = step ? times[event - 1] + step.lower : 0;
    const free = event === network.origin ? 0 : (chain ?? network).period - 1;
    const latest = step ? times[event - 1] + step.upper : free;
    for (times[event] = earliest; times[event] <= latest; times[event]++) visit(event + 1);
  };
  visit(0);
  return best;
}
