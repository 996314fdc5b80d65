import type { Fault } from "../../common/inputError.js";

/** A document with holes where its values had the wrong shape, so that the rest can still be checked. */
export type Draft<Value> = Value extends readonly (infer Item)[]
  ? (Draft<Item> | undefined)[]
  : Value extends object
    ? { [Key in keyof Value]?: Draft<Value[Key]> }
    : Value;

type Container = Record<string | number, unknown>;

/** By the copies that `withoutFaultyValues` has made: the keys of their holes. */
const holes = new WeakMap<object, Set<PropertyKey>>();

/** Copies only the objects on the way to a fault, and leaves the input as it is. */
export function withoutFaultyValues<Value>(input: unknown, faults: Fault[]): Draft<Value> {
  const copies = new Set<unknown>();
  const copyOf = (value: unknown): Container => {
    if (copies.has(value)) return value as Container;
    const copy = Array.isArray(value) ? value.slice() : { ...(value as object) };
    copies.add(copy);
    return copy;
  };
  const root = copyOf(input);
  for (const { path } of faults) {
    let parent = root;
    for (const key of path.slice(0, -1)) parent = parent[key] = copyOf(parent[key]);
    const last = path[path.length - 1];
    parent[last] = undefined;
    holes.set(parent, (holes.get(parent) ?? new Set<PropertyKey>()).add(last));
  }
  return root as Draft<Value>;
}

/** The field, or its default if it was left out. A hole stays undefined: its author did not mean the default. */
export function orDefault<Item extends object, Key extends keyof Item>(
  item: Item,
  key: Key,
  fallback: Item[Key] | undefined,
): Item[Key] | undefined {
  return item[key] ?? (holes.get(item)?.has(key) ? undefined : fallback);
}

/** The items that are there, each with its index. */
export function present<Item>(items: (Item | undefined)[] | undefined): [Item, number][] {
  const found: [Item, number][] = [];
  if (Array.isArray(items)) items.forEach((item, index) => item !== undefined && found.push([item, index]));
  return found;
}
