/** The options of a solve in a planner's terms: the one definition behind GraphQL, the command line and the library. */
import { z } from "zod";
import { fields } from "../common/shapeFaults.js";
import { code, direction, eventKind, LONGEST_DURATION_SECONDS, seconds } from "../scenario/documentValues.js";
import { timetableDocumentSchema } from "../scenario/timetableDocument.js";
import { COORDINATIONS, CYCLE_BASES, FIXATIONS, PARTITIONS, START_METHODS } from "../solver/methodOptions.js";
import { METHODS } from "../solver/options.js";

const OBJECTIVES = ["scenario", "passengers"] as const;
export { DEFAULT_TIME_LIMIT_SECONDS } from "../solver/options.js";

const duration = z.number().positive().max(LONGEST_DURATION_SECONDS);
const fraction = z.number().min(0).max(1);
const count = z.int().min(1).max(1e6);

const sequential = fields({
  partition: z.enum(PARTITIONS),
  startingLines: z.array(code).min(1),
  groups: z.array(z.array(code).min(1)).min(1),
  fuseGroups: z.boolean(),
  groupCount: count,
  groupSize: count,
  fixation: z.enum(FIXATIONS),
  marginSeconds: seconds,
  marginGrowthSeconds: seconds.min(1),
  innerGap: fraction,
  finalGap: fraction,
  maxBackIterations: z.int().min(0).max(1e6),
  startedSteps: z.boolean(),
  postOptimisationSeconds: z.number().min(0).max(LONGEST_DURATION_SECONDS),
}).partial();

const geographical = fields({
  coordination: z.enum(COORDINATIONS),
  firstRegion: z.array(code).min(1),
  maxIterations: count,
}).partial();

/** Every field but the tolerance narrows down which events of the line are pinned. */
const pin = fields({
  line: code,
  direction: direction.optional(),
  point: code.optional(),
  event: eventKind.optional(),
  visit: count.optional(),
  toleranceSeconds: seconds.optional(),
});

export const solveOptionsSchema = fields({
  method: z.enum(METHODS),
  timeLimitSeconds: duration,
  gap: fraction,
  stallSeconds: duration,
  workLimit: duration,
  seed: z.int32(),
  threads: z.int().min(1).max(256),
  cycleBasis: z.enum(CYCLE_BASES),
  startMethod: z.enum(START_METHODS),
  sequential,
  geographical,
  start: timetableDocumentSchema,
  pins: z.array(pin),
  pinAll: fields({ except: z.array(code), toleranceSeconds: seconds }).partial(),
  changeWeight: z.number().min(0).max(1e6),
  relax: z.boolean(),
  objective: z.enum(OBJECTIVES),
  transferPenaltySeconds: seconds,
}).partial();

/** Plain JSON. Every option has a default; docs/planning.md gives them. */
export type SolveOptions = z.infer<typeof solveOptionsSchema>;
export type PinOptions = z.infer<typeof pin>;
export type SequentialOptions = z.infer<typeof sequential>;
export type GeographicalOptions = z.infer<typeof geographical>;
