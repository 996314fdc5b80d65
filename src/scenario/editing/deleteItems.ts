import type { Direction } from "../documentValues.js";
import type { Item } from "./items.js";
import { valueAt, withValueAt } from "./nestedValues.js";
import { type CodedItem, isCoded, type Use, usesOf } from "./references.js";

/** The lists that lose only the entry that is gone, for as long as they keep this many. */
const SHORTEST_LISTS: Record<string, number | undefined> = {
  "separations.points": 1,
  "separations.itineraries": 2,
  "hubs.lines": 1,
};

/** Deletes what needs a deleted item or itinerary, and what needs that in turn. */
export function deleteUses(items: Map<number, Item>, deleted: CodedItem, direction?: Direction): void {
  const alsoDeleted: CodedItem[] = [];
  for (const use of usesOf(items, deleted, direction)) {
    const shortened = withoutEntries(use);
    if (shortened) items.set(use.id, shortened);
    else items.delete(use.id);
    if (isCoded(use.item)) alsoDeleted.push(use.item);
  }
  for (const item of alsoDeleted) deleteUses(items, item);
}

function withoutEntries({ item, paths }: Use): Item | undefined {
  const [field] = paths[0];
  const shortest = SHORTEST_LISTS[`${item.section}.${field}`];
  if (shortest === undefined) return undefined;
  const rest = (valueAt(item.value, [field]) as unknown[]).filter((_, at) => !paths.some(([, gone]) => gone === at));
  return rest.length < shortest ? undefined : ({ ...item, value: withValueAt(item.value, [field], rest) } as Item);
}
