/** Counts of delays for many groups of arrivals, and the estimates that follow from several such counts. */
import { sum } from "../../common/arithmetic.js";
import { rounded } from "../statistics.js";

/** A figure with its 95% confidence interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** The estimates are null where nothing arrives, or no connection is made. */
export interface DelayStatistics {
  arrivalsPerDay: number;
  /** An early arrival counts as on time. */
  meanDelaySeconds: Estimate | null;
  /** An early arrival counts as a negative delay. */
  meanDelayWithEarlyRunningSeconds: Estimate | null;
  medianDelaySeconds: Estimate | null;
  punctualityPercent: Estimate | null;
  connectionsPerDay: number;
  missedConnectionsPercent: Estimate | null;
}

/** The median is found to the second up to ten minutes, and to 2% beyond. */
const EXACT_BINS = 600;
const GROWTH = Math.log(1.02);
const BINS = 1024;

export class Tally {
  arrivals = 0;
  lateSeconds = 0;
  earlySeconds = 0;
  unpunctual = 0;
  connections = 0;
  missed = 0;
  /** Bin 0 is not kept up: it holds the arrivals that are in no other. */
  readonly histogram = new Int32Array(BINS);

  countLate(delay: number, punctualitySeconds: number): void {
    this.lateSeconds += delay;
    if (delay > punctualitySeconds) this.unpunctual++;
    const bin = delay < EXACT_BINS ? delay : EXACT_BINS + Math.log(delay / EXACT_BINS) / GROWTH;
    this.histogram[Math.min(BINS - 1, (bin + 0.5) | 0)]++;
  }

  add(other: Tally): void {
    for (const field of ["arrivals", "lateSeconds", "earlySeconds", "unpunctual", "connections", "missed"] as const) {
      this[field] += other[field];
    }
    for (let bin = 1; bin < BINS; bin++) this.histogram[bin] += other.histogram[bin];
  }

  figures(): Figures {
    return {
      mean: this.lateSeconds / this.arrivals,
      signedMean: (this.lateSeconds - this.earlySeconds) / this.arrivals,
      median: this.median(),
      punctuality: 100 - (100 * this.unpunctual) / this.arrivals,
      missed: (100 * this.missed) / this.connections,
    };
  }

  private median(): number {
    let [bin, atLeast] = [BINS, 0];
    while (bin > 0 && atLeast <= this.arrivals / 2) atLeast += this.histogram[--bin];
    return bin < EXACT_BINS ? bin : EXACT_BINS * Math.exp((bin - EXACT_BINS) * GROWTH);
  }
}

export type Figures = Record<"mean" | "signedMean" | "median" | "punctuality" | "missed", number>;

/** The 97.5% quantile of Student's t, by degrees of freedom from 1 on. */
const STUDENT_T = [
  12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.16, 2.145, 2.131, 2.12, 2.11,
  2.101, 2.093,
];

export const MOST_BATCHES = STUDENT_T.length + 1;

/** The arrivals of one day depend on each other, but batches of days do not: their spread gives the intervals. */
export function summarise(total: Tally, batches: Figures[], days: number): DelayStatistics {
  const overall = total.figures();
  const estimate = (figure: keyof Figures, count: number, least: number, most: number): Estimate | null => {
    if (count === 0) return null;
    const value = overall[figure];
    const variance = sum(batches.map((batch) => (batch[figure] - value) ** 2)) / (batches.length - 1);
    const margin = STUDENT_T[batches.length - 2] * Math.sqrt(variance / batches.length);
    return {
      value: rounded(value),
      low: rounded(Math.max(least, value - margin)),
      high: rounded(Math.min(most, value + margin)),
    };
  };
  return {
    arrivalsPerDay: total.arrivals / days,
    meanDelaySeconds: estimate("mean", total.arrivals, 0, Infinity),
    meanDelayWithEarlyRunningSeconds: estimate("signedMean", total.arrivals, -Infinity, Infinity),
    medianDelaySeconds: estimate("median", total.arrivals, 0, Infinity),
    punctualityPercent: estimate("punctuality", total.arrivals, 0, 100),
    connectionsPerDay: total.connections / days,
    missedConnectionsPercent: estimate("missed", total.connections, 0, 100),
  };
}
