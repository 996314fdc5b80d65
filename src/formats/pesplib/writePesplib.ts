import { flatten } from "../../pesp/flatten.js";
import type { Network } from "../../pesp/network.js";

/** PESPlib's weights are whole. Minutes a tick become so with one of these, and the last one rounds what is left. */
const WEIGHT_FACTORS = [1, 10, 60, 100, 600, 1000, 6000, 60_000];

/** Comments state the period, the factor on the weights, and whatever the format cannot hold. */
export function writePesplib(network: Network): string {
  const { period, activities, losses } = flatten(network);
  const makesWhole = (factor: number): boolean =>
    activities.every(({ weight }) => Math.abs(weight * factor - Math.round(weight * factor)) < 1e-9);
  const factor = WEIGHT_FACTORS.find(makesWhole) ?? WEIGHT_FACTORS.at(-1)!;
  const comments = [
    `period: ${period}`,
    ...(factor > 1 ? [`All weights are multiplied by ${factor}.`] : []),
    ...losses,
  ];
  const rows = activities.map(({ from, to, lower, upper, weight }, index) =>
    [index + 1, from + 1, to + 1, lower, upper, Math.round(weight * factor)].join("; "),
  );
  return [...comments.map((comment) => `# ${comment}`), ...rows, ""].join("\n");
}
