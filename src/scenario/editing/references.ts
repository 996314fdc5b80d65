/** Where items name points, links and lines: what a rename carries along, and what keeps an item from being deleted. */
import type { Path } from "../../common/inputError.js";
import type { Direction } from "../documentValues.js";
import { pointPairKey } from "../scenario.js";
import type { LineDocument, LinkDocument } from "../scenarioDocument.js";
import type { Item, Items } from "./items.js";
import { valueAt, withValueAt } from "./nestedValues.js";

export type CodedSection = "points" | "links" | "lines";
export type CodedItem = Extract<Item, { section: CodedSection }>;

/** For each kind of item, the fields of the others that hold its code. `*` is every entry of a list. */
const REFERENCES: Record<CodedSection, Partial<Record<Item["section"], string[]>>> = {
  points: {
    links: ["from", "to"],
    lines: ["itineraries.*.calls.*.point"],
    connections: ["point"],
    separations: ["points.*"],
    pointHeadways: ["point"],
    timeWindows: ["point"],
    hubs: ["point"],
    demand: ["from", "to"],
  },
  links: { lines: ["itineraries.*.calls.*.link"] },
  lines: {
    connections: ["from.line", "to.line"],
    separations: ["itineraries.*.line"],
    pointHeadways: ["first.line", "second.line"],
    turnarounds: ["from.line", "to.line"],
    timeWindows: ["at.line"],
    symmetries: ["line"],
    hubs: ["lines.*"],
  },
};

/** An item that needs another, and the places in it that say so. */
export interface Use {
  id: number;
  item: Item;
  paths: Path[];
}

export function isCoded(item: Item): item is CodedItem {
  return item.section in REFERENCES;
}

export function hasCode(items: Items, section: CodedSection, code: string): boolean {
  for (const item of items.values()) if (item.section === section && item.value.code === code) return true;
  return false;
}

/** Puts a new code wherever the old one is named. */
export function renameReferences(items: Map<number, Item>, section: CodedSection, from: string, to: string): void {
  for (const { id, item, paths } of findUses(items, (each) => placesNaming(each, section, from))) {
    items.set(id, { ...item, value: paths.reduce((value, path) => withValueAt(value, path, to), item.value) } as Item);
  }
}

/** The items that cannot stay as they are now that `deleted` is gone, or only its itinerary in `direction`. */
export function usesOf(items: Items, deleted: CodedItem, direction?: Direction): Use[] {
  const naming = (item: Item): Path[] => placesNaming(item, deleted.section, deleted.value.code);
  if (direction) return findUses(items, (item) => naming(item).filter((path) => needsDirection(item, path, direction)));
  if (deleted.section !== "links" || areJoined(items, deleted.value)) return findUses(items, naming);
  return findUses(items, (item) => (item.section === "lines" ? tripsAlong(item.value, deleted.value) : []));
}

function findUses(items: Items, placesIn: (item: Item) => Path[]): Use[] {
  return [...items].map(([id, item]) => ({ id, item, paths: placesIn(item) })).filter(({ paths }) => paths.length > 0);
}

function placesNaming(item: Item, section: CodedSection, code: string): Path[] {
  const places: Path[] = [];
  // One path for the whole search, which passes every call of the scenario.
  const path: (string | number)[] = [];
  function search(value: unknown, pattern: string[]): void {
    if (path.length === pattern.length) return void (value === code && places.push([...path]));
    const field = pattern[path.length];
    for (const key of field === "*" ? (value as unknown[]).keys() : [field]) {
      path.push(key);
      search((value as Record<string | number, unknown> | undefined)?.[key], pattern);
      path.pop();
    }
  }
  for (const pattern of REFERENCES[section][item.section] ?? []) search(item.value, pattern.split("."));
  return places;
}

function needsDirection({ section, value }: Item, linePath: Path, direction: Direction): boolean {
  return section === "symmetries" || valueAt(value, [...linePath.slice(0, -1), "direction"]) === direction;
}

function areJoined(items: Items, { from, to }: LinkDocument): boolean {
  const pair = pointPairKey(from, to);
  return [...items.values()].some(
    ({ section, value }) => section === "links" && pointPairKey(value.from, value.to) === pair,
  );
}

/** A call need not name its link. */
function tripsAlong(line: LineDocument, { from, to }: LinkDocument): Path[] {
  const pair = pointPairKey(from, to);
  return line.itineraries.flatMap(({ calls }, itinerary) =>
    calls.flatMap(({ point }, index) =>
      index > 0 && pointPairKey(calls[index - 1].point, point) === pair
        ? [["itineraries", itinerary, "calls", index]]
        : [],
    ),
  );
}
