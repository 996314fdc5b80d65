/** Howard's policy iteration for the cycle with the greatest ratio of needed to planned time. */
import { groupBy } from "../common/collections.js";

export interface RatioArc {
  from: number;
  to: number;
  minSeconds: number;
  /** At least 0, and above 0 in sum on every cycle. */
  spanSeconds: number;
}

export interface CriticalCycle<Arc> {
  ratio: number;
  /** In their order. */
  arcs: Arc[];
}

const RATIO_NOISE = 1e-12;
const SECONDS_NOISE = 1e-6;

/** Undefined if the graph has no cycle. */
export function maxCycleRatio<Arc extends RatioArc>(nodeCount: number, allArcs: Arc[]): CriticalCycle<Arc> | undefined {
  // Later nodes first: an improvement then runs back along a whole train in one pass.
  const arcs = withoutDeadEnds(nodeCount, allArcs).sort((a, b) => b.from - a.from);
  if (arcs.length === 0) return undefined;
  // Each node follows one arc. That leads it to a cycle, whose ratio it takes, with a gain in seconds on the way.
  const policy = new Array<Arc | undefined>(nodeCount).fill(undefined);
  const slack = ({ spanSeconds, minSeconds }: Arc): number => spanSeconds - minSeconds;
  for (const arc of arcs) if (slack(arc) <= slack(policy[arc.from] ?? arc)) policy[arc.from] = arc;
  const values = { ratio: new Float64Array(nodeCount), gain: new Float64Array(nodeCount) };
  for (;;) {
    const best = assess(policy, values);
    if (!improve(policy, arcs, values)) return best;
  }
}

interface Values {
  ratio: Float64Array;
  gain: Float64Array;
}

function gainBy(arc: RatioArc, { ratio, gain }: Values): number {
  return arc.minSeconds - ratio[arc.to] * arc.spanSeconds + gain[arc.to];
}

/** Sets the values of all nodes under the policy, and returns its best cycle. */
function assess<Arc extends RatioArc>(policy: (Arc | undefined)[], values: Values): CriticalCycle<Arc> {
  const { ratio, gain } = values;
  const reachedFrom = new Int32Array(policy.length).fill(-1);
  let best: CriticalCycle<Arc> = { ratio: -Infinity, arcs: [] };
  for (let start = 0; start < policy.length; start++) {
    if (!policy[start]) continue;
    const path: Arc[] = [];
    let node = start;
    for (; reachedFrom[node] === -1; node = policy[node]!.to) {
      reachedFrom[node] = start;
      path.push(policy[node]!);
    }
    // On a new cycle, one node keeps its gain as it was; without that the iteration might not end.
    const root = reachedFrom[node] === start ? path.findIndex((arc) => arc.from === node) : -1;
    if (root >= 0) {
      const arcs = path.slice(root);
      const total = (field: "minSeconds" | "spanSeconds"): number => arcs.reduce((sum, arc) => sum + arc[field], 0);
      ratio[node] = total("minSeconds") / total("spanSeconds");
      if (ratio[node] > best.ratio) best = { ratio: ratio[node], arcs };
    }
    for (let place = path.length - 1; place >= 0; place--) {
      if (place === root) continue;
      const arc = path[place];
      ratio[arc.from] = ratio[arc.to];
      gain[arc.from] = gainBy(arc, values);
    }
  }
  return best;
}

/** Turns nodes towards better cycles or, if none can be, to better ways to their cycles. Says whether any turned. */
function improve<Arc extends RatioArc>(policy: (Arc | undefined)[], arcs: Arc[], values: Values): boolean {
  const { ratio, gain } = values;
  let turned = false;
  for (const arc of arcs) {
    if (ratio[arc.to] <= ratio[arc.from] + RATIO_NOISE) continue;
    policy[arc.from] = arc;
    ratio[arc.from] = ratio[arc.to];
    turned = true;
  }
  if (turned) return true;
  for (const arc of arcs) {
    const offered = gainBy(arc, values);
    if (offered <= gain[arc.from] + SECONDS_NOISE || ratio[arc.to] < ratio[arc.from] - RATIO_NOISE) continue;
    turned ||= policy[arc.from] !== arc;
    policy[arc.from] = arc;
    gain[arc.from] = offered;
  }
  return turned;
}

/** The arcs from whose end one can go on for ever. */
function withoutDeadEnds<Arc extends RatioArc>(nodeCount: number, arcs: Arc[]): Arc[] {
  const waysOut = new Int32Array(nodeCount);
  for (const { from } of arcs) waysOut[from]++;
  const arcsInto = groupBy(arcs, ({ to }) => to);
  const dead = [...waysOut.keys()].filter((node) => waysOut[node] === 0);
  for (const node of dead) {
    for (const { from } of arcsInto.get(node) ?? []) if (--waysOut[from] === 0) dead.push(from);
  }
  return arcs.filter(({ to }) => waysOut[to] > 0);
}
