import type { Solution } from "../solution.js";

const [STOP, LOCK, PROVER, VERSION, FLAG_COUNT] = [0, 1, 2, 3, 4];
const [OBJECTIVE, LOWER_BOUND, FIGURE_COUNT] = [0, 1, 2];
const NOBODY = -1;

/** What the threads of one solve share. It lives in shared memory because a busy thread reads no messages. */
export class SharedState {
  private readonly figures: Float64Array;
  private readonly flags: Int32Array;
  private readonly times: Int32Array;
  private seen?: { version: number; solution: Solution };

  constructor(readonly buffer: SharedArrayBuffer) {
    this.figures = new Float64Array(buffer, 0, FIGURE_COUNT);
    this.flags = new Int32Array(buffer, this.figures.byteLength, FLAG_COUNT);
    this.times = new Int32Array(buffer, this.figures.byteLength + this.flags.byteLength);
  }

  static create(eventCount: number, lowerBound: number): SharedState {
    const state = new SharedState(new SharedArrayBuffer(8 * FIGURE_COUNT + 4 * (FLAG_COUNT + eventCount)));
    state.figures.set([Infinity, lowerBound]);
    state.flags[PROVER] = NOBODY;
    return state;
  }

  stop(): void {
    Atomics.store(this.flags, STOP, 1);
  }

  /** Once one thread has proven infeasibility, it alone goes on, to explain it. */
  isStopped(thread: number): boolean {
    const prover = Atomics.load(this.flags, PROVER);
    return Atomics.load(this.flags, STOP) === 1 || (prover !== NOBODY && prover !== thread);
  }

  /** Whether this thread is the first to prove infeasibility. */
  claimProof(thread: number): boolean {
    return [NOBODY, thread].includes(Atomics.compareExchange(this.flags, PROVER, NOBODY, thread));
  }

  get isInfeasible(): boolean {
    return Atomics.load(this.flags, PROVER) !== NOBODY;
  }

  get objective(): number {
    return this.figures[OBJECTIVE];
  }

  get lowerBound(): number {
    return this.figures[LOWER_BOUND];
  }

  best(): Solution | undefined {
    if (Atomics.load(this.flags, VERSION) > (this.seen?.version ?? 0)) {
      this.seen = this.locked(() => ({
        version: this.flags[VERSION],
        solution: { times: this.times.slice(), objective: this.objective },
      }));
    }
    return this.seen?.solution;
  }

  /** Keeps the solution if it is the best so far, and says whether it is. */
  improve({ times, objective }: Solution): boolean {
    return this.locked(() => {
      if (objective >= this.objective - roundingNoise(objective)) return false;
      this.times.set(times);
      this.figures[OBJECTIVE] = objective;
      Atomics.add(this.flags, VERSION, 1);
      return true;
    });
  }

  raiseBound(lowerBound: number): boolean {
    return this.locked(() => {
      if (!(lowerBound > this.lowerBound)) return false;
      this.figures[LOWER_BOUND] = lowerBound;
      return true;
    });
  }

  private locked<Result>(work: () => Result): Result {
    while (Atomics.compareExchange(this.flags, LOCK, 0, 1) !== 0) Atomics.wait(this.flags, LOCK, 1, 1);
    const result = work();
    Atomics.store(this.flags, LOCK, 0);
    return result;
  }
}

function roundingNoise(objective: number): number {
  return 1e-6 + 1e-12 * Math.abs(objective);
}

/** Whether the bound is within `gap` of the objective. A gap of 0 asks for a proof of optimality. */
export function isGapClosed(objective: number, lowerBound: number, gap: number): boolean {
  return objective < Infinity && objective - lowerBound <= gap * Math.abs(objective) + 10 * roundingNoise(objective);
}
