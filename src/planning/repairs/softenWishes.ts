/** For the option `relax` where no conflict could be proven: connections and separations become prices. */
import type { Activity } from "../../pesp/network.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import type { ScenarioNetwork } from "../buildNetwork.js";
import type { SolveOptions } from "../solveOptions.js";
import { plannedNetwork } from "../solveScenario.js";

/** In minutes of the objective, for each connection, and for each pair of trains at each point of a separation. */
const PRICE_OF_BREAKING = 120;

/** The scenario without the limits of its connections and separations, and a network that charges for breaking one. */
export function softenWishes({ scenario, network, ruleOf }: ScenarioNetwork, options: SolveOptions): ScenarioNetwork {
  const { document, connections, periodSeconds } = scenario;
  const unlimited = document.connections?.map((connection, index) => ({
    ...connection,
    maxSeconds: connections[index].minSeconds + periodSeconds,
  }));
  const soft = plannedNetwork(resolveScenario({ ...document, connections: unlimited, separations: [] }), options);
  const charges = network.activities
    .filter((_, index) => ["CONNECTION", "SEPARATION"].includes(ruleOf({ kind: "activity", index }).kind))
    .flatMap((activity) => chargeOutside(activity, activity.period ?? network.period));
  return { ...soft, network: { ...soft.network, activities: [...soft.network.activities, ...charges] } };
}

/** The way up from the lower bound and the way down from the upper add up to a period more outside the bounds than inside. */
function chargeOutside({ from, to, lower, upper }: Activity, period: number): Activity[] {
  const weight = PRICE_OF_BREAKING / period;
  return [
    { from, to, lower, upper: lower + period - 1, weight, period },
    { from: to, to: from, lower: -upper, upper: period - 1 - upper, weight, period },
  ];
}
