/** For the option `relax` where no conflict could be proven: connections and separations become prices. */
import type { Activity } from "../../pesp/network.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import type { ScenarioNetwork } from "../buildNetwork.js";

/** In minutes of the objective, for each connection, and for each pair of trains at each point of a separation. */
const PRICE_OF_BREAKING = 120;

/**
 * The scenario without the limits of its connections and separations, and a network that charges for breaking one.
 * Every constraint keeps its number, so that a conflict of this network is one of the given network too.
 */
export function softenWishes({ scenario, network, ruleOf }: ScenarioNetwork): ScenarioNetwork {
  const { document, connections, periodSeconds } = scenario;
  const unlimited = document.connections?.map((connection, index) => ({
    ...connection,
    maxSeconds: connections[index].minSeconds + periodSeconds,
  }));
  const periodOf = (activity: Activity): number => activity.period ?? network.period;
  const isWish = (index: number): boolean =>
    ["CONNECTION", "SEPARATION"].includes(ruleOf({ kind: "activity", index }).kind);
  const freed = network.activities.map((activity, index) =>
    isWish(index) ? { ...activity, upper: activity.lower + periodOf(activity) - 1 } : activity,
  );
  const charges = network.activities.flatMap((activity, index) =>
    isWish(index) ? chargeOutside(activity, periodOf(activity)) : [],
  );
  return {
    scenario: resolveScenario({ ...document, connections: unlimited, separations: [] }),
    network: { ...network, activities: [...freed, ...charges] },
    ruleOf,
  };
}

/** The way up from the lower bound and the way down from the upper add up to a period more outside the bounds than inside. */
function chargeOutside({ from, to, lower, upper }: Activity, period: number): Activity[] {
  const weight = PRICE_OF_BREAKING / period;
  return [
    { from, to, lower, upper: lower + period - 1, weight, period },
    { from: to, to: from, lower: -upper, upper: period - 1 - upper, weight, period },
  ];
}
