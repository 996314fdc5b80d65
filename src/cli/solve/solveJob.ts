import { InputError } from "../../common/inputError.js";
import { ignoredOptionWarnings } from "../../planning/ignoredOptions.js";
import { parseSolveOptions } from "../../planning/parseSolveOptions.js";
import { toSolverOptions } from "../../planning/toSolverOptions.js";
import { valueAt } from "../../scenario/editing/nestedValues.js";
import type { SolverOptions } from "../../solver/options.js";
import type { Outcome } from "../../solver/result.js";
import { flagName } from "../flagNames.js";
import { flagOf, type SolveFlags, withFlagNames } from "./solveFlags.js";

/** What the command knows before it has read its file. */
export interface SolveJob {
  path: string;
  flags: SolveFlags;
  /** From the flags, not yet validated. */
  options: Record<string, unknown>;
  /** Call it when the solve begins: from then on Ctrl-C aborts the signal and no longer ends the process. */
  catchInterrupt: () => AbortSignal;
}

export interface SolveAnswer {
  /** For `--json`. */
  summary: { outcome: Outcome; firstFeasibleSeconds?: number; elapsedSeconds: number } & Record<string, unknown>;
  /** For people, below the outcome. */
  lines: string[];
  /** For `--out`. */
  timetable?: string;
  /** For `--repairs-out`. */
  repairedScenarios?: string[];
}

const SCENARIO_OPTIONS = [
  "pins",
  "pinAll",
  "changeWeight",
  "relax",
  "objective",
  "transferPenaltySeconds",
  "sequential.startingLines",
  "sequential.groups",
  "geographical.firstRegion",
];

const SCENARIO_FLAGS: (keyof SolveFlags)[] = [
  "repairsOut",
  "deriveConnections",
  "addSeparations",
  "date",
  "hours",
  "agency",
  "route",
  "routeType",
];

/** The options for an instance without lines and points. Margins count in its own unit of time. */
export function instanceOptions({ options, flags }: SolveJob): SolverOptions {
  const givenOptions = SCENARIO_OPTIONS.map((name) => name.split(".")).filter(
    (path) => valueAt(options, path) !== undefined,
  );
  const givenFlags = SCENARIO_FLAGS.filter((name) => flags[name]);
  const refused = [...givenOptions.map(flagOf), ...givenFlags.map(flagName)];
  if (refused.length > 0) {
    throw InputError.of(
      "INVALID_OPTIONS",
      `This file is a network of events and not a scenario. Remove ${refused.join(", ")}.`,
    );
  }
  const parsed = withFlagNames(() => parseSolveOptions(options));
  for (const warning of ignoredOptionWarnings(parsed)) console.error(`warning: ${warning}`);
  return toSolverOptions(parsed);
}
