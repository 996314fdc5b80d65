/** The first of the items with the least value. There must be one. */
export function leastBy<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): Item {
  let least: { item: Item; value: number } | undefined;
  for (const item of items) {
    const value = valueOf(item);
    if (!least || value < least.value) least = { item, value };
  }
  if (!least) throw new Error("There is no item to choose from.");
  return least.item;
}
