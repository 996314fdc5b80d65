import { z } from "zod";
import { InputError } from "../common/inputError.js";
import { parseShape } from "../common/shapeFaults.js";
import { LARGEST_BOUND } from "../pesp/checkNetwork.js";
import { COORDINATIONS, CYCLE_BASES, FIXATIONS, PARTITIONS, START_METHODS } from "./methodOptions.js";
import { METHODS, type SolverOptions } from "./options.js";

const amount = z.number().min(0);
const count = z.int().min(1);
/** Zod's numbers are finite, but `Infinity` is a fair way to ask for no limit. */
const limit = z.preprocess((value) => (value === Infinity ? 0 : value), amount);

const schema = z
  .object({
    method: z.enum(METHODS),
    timeLimitSeconds: limit,
    gap: limit,
    stallSeconds: limit,
    workLimit: limit,
    seed: z.number(),
    threads: z.int().min(0),
    memoryLimitMegabytes: limit,
    cycleBasis: z.enum(CYCLE_BASES),
    startMethod: z.enum(START_METHODS),
    sequential: z
      .object({
        partition: z.enum(PARTITIONS),
        groupCount: count,
        groupSize: count,
        fixation: z.enum(FIXATIONS),
        margin: limit,
        marginGrowth: amount,
        innerGap: amount,
        finalGap: amount,
        maxBackIterations: limit,
        postOptimisationSeconds: limit,
      })
      .partial(),
    geographical: z.object({ coordination: z.enum(COORDINATIONS), maxIterations: limit }).partial(),
  })
  .partial();

/** Throws an `InputError` for options that no solve can follow. Returns them with a start of whole ticks and NaN. */
export function checkOptions(options: SolverOptions, eventCount: number): SolverOptions {
  parseShape(schema, options);
  const { start } = options;
  if (!start) return options;
  if (start.length !== eventCount) {
    const message = `Found ${start.length} times. Give one for each of the ${eventCount} events, or NaN for none.`;
    throw InputError.of("INVALID_VALUE", message, ["start"]);
  }
  // The models take bounds from the start, and fractions there would cut off solutions.
  const whole = Float64Array.from(start, (time) => (Math.abs(time) <= LARGEST_BOUND ? Math.round(time) : NaN));
  return { ...options, start: whole };
}
