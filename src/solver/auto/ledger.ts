import { sum } from "../../common/arithmetic.js";
import type { Improver } from "./improvers.js";

interface Account {
  improver: Improver;
  /** Both fade, so that what paid at first does not keep its share for ever. */
  gain: number;
  effort: number;
}

/** How far an improver's share can fall below or rise above its usual one. */
const LEAST_FACTOR = 0.3;
const GREATEST_FACTOR = 4;

/** Shares out the time among the improvers by what each has lately gained for its effort. */
export class Ledger {
  private accounts: Account[] = [];

  /** `memory` is the effort after which a record counts for about a third. */
  constructor(private readonly memory: number) {}

  /** The improver that is furthest behind its due. */
  next(): Improver {
    const meanRate = sum(this.accounts.map(({ gain }) => gain)) / sum(this.accounts.map(({ effort }) => effort));
    const usedShare = ({ improver, gain, effort }: Account): number => {
      const factor = meanRate > 0 && effort > 0 ? gain / effort / meanRate : 1;
      return (
        (effort + this.memory / 1000) / (improver.share * Math.min(GREATEST_FACTOR, Math.max(LEAST_FACTOR, factor)))
      );
    };
    return this.accounts.reduce((a, b) => (usedShare(b) < usedShare(a) ? b : a)).improver;
  }

  record(improver: Improver, gain: number, effort: number): void {
    const fading = Math.exp(-effort / this.memory);
    for (const account of this.accounts) {
      const isOwn = account.improver === improver;
      account.gain = account.gain * fading + (isOwn ? gain : 0);
      account.effort = account.effort * fading + (isOwn ? effort : 0);
    }
  }

  admit(improvers: Improver[]): void {
    this.accounts.push(...improvers.map((improver) => ({ improver, gain: 0, effort: 0 })));
  }

  retire(improvers: Improver[]): void {
    this.accounts = this.accounts.filter(({ improver }) => !improvers.includes(improver));
  }
}
