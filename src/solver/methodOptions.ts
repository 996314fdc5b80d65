/** The spanning trees of thesis section 4.4.3, by the order in which they take activities. */
export const CYCLE_BASES = ["smallIntervals", "trainOrdered", "largeIntervals", "shuffled"] as const;
export type CycleBasis = (typeof CYCLE_BASES)[number];

export const PARTITIONS = ["geographical", "alternating"] as const;
export type Partition = (typeof PARTITIONS)[number];

/** How the margin of a planned bundle depends on the places that it shares with the next group (section 6.4.2). */
export const FIXATIONS = ["uniform", "similarity", "similarityAtStart"] as const;
export type Fixation = (typeof FIXATIONS)[number];

export const COORDINATIONS = ["spaceSearch", "hyperplane"] as const;
export type Coordination = (typeof COORDINATIONS)[number];

export const START_METHODS = ["sequential", "geographical"] as const;
export type StartMethod = (typeof START_METHODS)[number];

export interface SequentialOptions {
  /** `geographical` by default. */
  partition?: Partition;
  /** The geographical partition grows one group around each of these, and plans the groups in this order. */
  startingBundles?: number[];
  /** The groups themselves, in place of a partition. Bundles that are not named make a last group. */
  groups?: number[][];
  /** Plan all groups but the last in one step. */
  fuseGroups?: boolean;
  /** The number of groups. By default it follows from `groupSize`. */
  groupCount?: number;
  /** Events in a group, 450 by default. */
  groupSize?: number;
  /** `uniform` by default. */
  fixation?: Fixation;
  /** The width in ticks of the window around a planned time. By default 8/60 of the period. */
  margin?: number;
  /** The ticks by which a back iteration widens the margin. By default 2/60 of the period. */
  marginGrowth?: number;
  /** The gap at which every step but the last ends. */
  innerGap?: number;
  /** The gap at which the last step ends. */
  finalGap?: number;
  /** Give up after this many back iterations in one step. No limit by default. */
  maxBackIterations?: number;
  /** Start each step from inserted bundles, as by default. Without, it is Algorithm 4 as the thesis wrote it. */
  startedSteps?: boolean;
  /** At most this long for the closing MILP over the whole network, which gives the global gap. 0 leaves it out. */
  postOptimisationSeconds?: number;
}

export interface GeographicalOptions {
  /** `spaceSearch` by default. */
  coordination?: Coordination;
  /** The places of the first region; all others make the second. By default a balanced cut through few steps. */
  firstRegion?: number[];
  /** The most rounds of coordination. */
  maxIterations?: number;
}

/** The options of single methods. A method ignores those of the others. */
export interface MethodOptions {
  /** For the cyclic model, `trainOrdered` by default. */
  cycleBasis?: CycleBasis;
  sequential?: SequentialOptions;
  geographical?: GeographicalOptions;
  /** A method that runs first, for a part of the time, and whose best solution is the start of the chosen one. */
  startMethod?: StartMethod;
}
