/** GAINED and LOST mean a shorter and a longer time; MOVED the same length at another time. */
export type ChangeKind = "ADDED" | "REMOVED" | "GAINED" | "LOST" | "MOVED";

/** Of a time that is null where the thing does not exist. Undefined if nothing changed. */
export function changeOf(before: number | null, after: number | null, moved = false): ChangeKind | undefined {
  if (before === after) return moved ? "MOVED" : undefined;
  if (before === null) return "ADDED";
  if (after === null) return "REMOVED";
  return after < before ? "GAINED" : "LOST";
}

/** Pairs the items of two lists by key, the n-th of a key with the n-th. Either side may be missing, never both. */
export function matchByKey<Item>(before: Item[], after: Item[], keyOf: (item: Item) => unknown[]): [Item?, Item?][] {
  const pairs = new Map<string, [Item?, Item?]>();
  [after, before].forEach((items, side) => {
    const seen = new Map<string, number>();
    for (const item of items) {
      const key = JSON.stringify(keyOf(item));
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const numbered = `${seen.get(key)} ${key}`;
      pairs.set(numbered, side === 0 ? [undefined, item] : [item, pairs.get(numbered)?.[1]]);
    }
  });
  return [...pairs.values()];
}
