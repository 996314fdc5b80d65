/** A seeded stream of random numbers (Mulberry32): small enough for the engine to inline in the search's loops. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(Math.imul(seed + 1, 0x9e3779b1));
  }

  /** Uniform in [0, 1). */
  next(): number {
    let bits = (this.state[0] = (this.state[0] + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, limit). */
  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  /** Shuffles the first `count` items in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List, count = items.length): List {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}
