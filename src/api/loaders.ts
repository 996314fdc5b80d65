import DataLoader from "dataloader";
import { groupBy } from "../common/collections.js";
import type { Context } from "./context.js";

export type Load<Key, Value> = (context: Context, key: Key) => Promise<Value>;

/**
 * Defines a relation whose loads are batched and remembered within one request.
 * `batch` gives one value for each key, in their order. Keys that are objects are compared as JSON.
 */
export function loader<Key, Value>(
  batch: (keys: Key[], context: Context) => Promise<(Value | Error)[]>,
): Load<Key, Value> {
  return (context, key) => {
    let dataLoader = context.loaders.get(batch) as DataLoader<Key, Value, unknown> | undefined;
    if (!dataLoader) {
      dataLoader = new DataLoader<Key, Value, unknown>((keys) => batch([...keys], context), { cacheKeyFn: comparable });
      context.loaders.set(batch, dataLoader);
    }
    return dataLoader.load(key);
  };
}

/** A loader of one row for each key, or null. `find` gives the rows in any order. */
export function rowLoader<Key, Row>(
  find: (keys: Key[], context: Context) => Promise<Row[]>,
  keyOf: (row: Row) => Key,
): Load<Key, Row | null> {
  const load = rowsLoader(find, keyOf);
  return async (context, key) => (await load(context, key))[0] ?? null;
}

/** A loader of all rows of each key, in the order in which `find` gives them. */
export function rowsLoader<Key, Row>(
  find: (keys: Key[], context: Context) => Promise<Row[]>,
  keyOf: (row: Row) => Key,
): Load<Key, Row[]> {
  return loader(async (keys, context) => {
    const rows = groupBy(await find(keys, context), (row) => comparable(keyOf(row)));
    return keys.map((key) => rows.get(comparable(key)) ?? []);
  });
}

function comparable(key: unknown): unknown {
  return typeof key === "object" ? JSON.stringify(key) : key;
}
