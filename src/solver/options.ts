import type { MethodOptions } from "./methodOptions.js";

export const METHODS = ["auto", "sequential", "cyclic", "classical", "geographical"] as const;
export type Method = (typeof METHODS)[number];

export const DEFAULT_TIME_LIMIT_SECONDS = 60;

/** Every option has a default. */
export interface SolverOptions extends MethodOptions {
  method?: Method;
  /** 60, or no limit when there is a work limit. */
  timeLimitSeconds?: number;
  /** Stop once `(objective - lowerBound) / objective` is this small. 0 by default. */
  gap?: number;
  /** Stop when the best solution has not improved for this long. */
  stallSeconds?: number;
  /** Stop `auto` after this much work, about a second a unit. With one thread and a seed, such a run repeats exactly. */
  workLimit?: number;
  seed?: number;
  /** At most this many solver threads; by default as many as there are cores. */
  threads?: number;
  /** A solver thread that needs more than this fails the solve. */
  memoryLimitMegabytes?: number;
  /** Times to start from, one for each event. They may break constraints; NaN says that an event has none. */
  start?: ArrayLike<number>;
}
