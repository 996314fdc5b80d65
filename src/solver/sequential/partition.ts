/** The groups of the sequential decomposition, in the order in which they are planned (thesis section 6.4.1). */
import { sum } from "../../common/arithmetic.js";
import { range } from "../../common/collections.js";
import { leastBy } from "../../common/leastBy.js";
import type { SequentialOptions } from "../methodOptions.js";
import { type Bundle, similarity } from "./bundles.js";

const GROUP_SIZE = 450;

export function partition(bundles: Bundle[], options: SequentialOptions): Bundle[][] {
  const method = options.groups ? given : options.partition === "alternating" ? alternating : geographical;
  const groups = method(bundles, options).filter((group) => group.length > 0);
  return options.fuseGroups && groups.length > 2 ? [groups.slice(0, -1).flat(), groups.at(-1)!] : groups;
}

export function sizeOf(group: Bundle[]): number {
  return sum(group.map(({ eventCount }) => eventCount));
}

function given(bundles: Bundle[], { groups = [] }: SequentialOptions): Bundle[][] {
  const groupOf = ({ id }: Bundle): number => groups.findIndex((ids) => ids.includes(id));
  return [...range(groups.length), -1].map((group) => bundles.filter((bundle) => groupOf(bundle) === group));
}

function countBySize(bundles: Bundle[], { groupSize = GROUP_SIZE }: SequentialOptions): number {
  return Math.ceil(sizeOf(bundles) / groupSize);
}

function alternating(bundles: Bundle[], options: SequentialOptions): Bundle[][] {
  const count = Math.min(options.groupCount ?? countBySize(bundles, options), bundles.length);
  const groups = range(count).map((): Bundle[] => []);
  for (const bundle of bundles) leastBy(groups, sizeOf).push(bundle);
  return groups;
}

/** The bundles of the lowest rank, the fast lines, come first. The rest gather around starting bundles that lie far apart. */
function geographical(bundles: Bundle[], options: SequentialOptions): Bundle[][] {
  if (options.groupCount === 1) return [bundles];
  const named = [...new Set(options.startingBundles)].flatMap((id) => bundles.find((bundle) => bundle.id === id) ?? []);
  const lowestRank = Math.min(...bundles.map(({ rank }) => rank));
  const hasRanks = bundles.some(({ rank }) => rank > lowestRank);
  const fast = bundles.filter((bundle) => hasRanks && bundle.rank === lowestRank && !named.includes(bundle));
  const left = new Set(bundles.filter((bundle) => !fast.includes(bundle)));

  const isCountNamed = named.length > 0 && options.groupSize === undefined;
  const count = options.groupCount
    ? options.groupCount - Math.min(fast.length, 1)
    : isCountNamed
      ? named.length
      : countBySize([...left], options);
  const take = (bundle: Bundle): Bundle => (left.delete(bundle), bundle);
  const closeness = (bundle: Bundle, group: Bundle[]): number => sum(group.map((other) => similarity(bundle, other)));

  const starters = named.map(take);
  while (starters.length < count && left.size > 0) {
    starters.push(take(leastBy(left, (bundle) => closeness(bundle, starters))));
  }
  const groups = starters.map((starter) => [starter]);
  while (left.size > 0) {
    const smallest = leastBy(groups, sizeOf);
    smallest.push(take(leastBy(left, (bundle) => -closeness(bundle, smallest))));
  }
  return [fast, ...groups];
}
