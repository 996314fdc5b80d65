import type { Scenario } from "../scenario/scenario.js";
import type { SolverOptions } from "../solver/options.js";
import type { SolveOptions } from "./solveOptions.js";

/** What the codes and seconds of the options mean in a network. */
export interface NetworkTerms {
  tickSeconds: number;
  bundleOf: (line: string) => number;
  placeOf: (point: string) => number;
}

export function termsOf({ resolutionSeconds, lines, points }: Scenario): NetworkTerms {
  return {
    tickSeconds: resolutionSeconds,
    bundleOf: (line) => lines.findIndex(({ code }) => code === line),
    placeOf: (point) => points.findIndex(({ code }) => code === point),
  };
}

/** The options that concern the solver itself, in its terms. */
export function toSolverOptions(
  options: SolveOptions,
  { tickSeconds, bundleOf, placeOf }: NetworkTerms,
): SolverOptions {
  const { method, timeLimitSeconds, gap, stallSeconds, workLimit, seed, threads, cycleBasis, startMethod } = options;
  const { startingLines, groups, marginSeconds, marginGrowthSeconds, ...sequential } = options.sequential ?? {};
  const { firstRegion, ...geographical } = options.geographical ?? {};
  const ticks = (seconds?: number): number | undefined => seconds && Math.ceil(seconds / tickSeconds);
  return {
    ...{ method, timeLimitSeconds, gap, stallSeconds, workLimit, seed, threads, cycleBasis, startMethod },
    sequential: {
      ...sequential,
      startingBundles: startingLines?.map(bundleOf),
      groups: groups?.map((group) => group.map(bundleOf)),
      margin: ticks(marginSeconds),
      marginGrowth: ticks(marginGrowthSeconds),
    },
    geographical: { ...geographical, firstRegion: firstRegion?.map(placeOf) },
  };
}
