/** How each item of a scenario document lies in the tables of prisma/items.prisma. Writing and reading both follow it. */
import type { Section, ValueOf } from "../../scenario/editing/items.js";
import type { CodedSection } from "../../scenario/editing/references.js";
import type { CallDocument } from "../../scenario/scenarioDocument.js";

/** By column name. */
export type Row = Record<string, unknown>;

export type Layout =
  | { column: string; /** The column holds the id of the item with the value as its code. */ codeOf?: CodedSection }
  | { fields: Record<string, Layout> }
  | ListLayout;

/** A list that has a table of its own, ordered by `ordinal`. */
export interface ListLayout {
  table: string;
  /** For each column that points to the owner's row, the column there. */
  owner: Record<string, string>;
  entry: Layout;
}

/** Stands for a column with the field's name. */
const SAME = null;

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** The type makes sure that no field of the document is forgotten. */
function object<Value = Record<string, unknown>>(fields: Record<keyof Value, Layout | typeof SAME>): Layout {
  const entries = Object.entries<Layout | typeof SAME>(fields);
  return { fields: Object.fromEntries(entries.map(([name, field]) => [name, field ?? { column: snakeCase(name) }])) };
}

const point = (prefix = ""): Layout => ({ column: `${prefix}point_id`, codeOf: "points" });
const line = (prefix = ""): Layout => ({ column: `${prefix}line_id`, codeOf: "lines" });

function ref(prefix: string, extraFields: string[] = []): Layout {
  const fields = ["direction", "visit", ...extraFields].map((name) => [name, { column: prefix + name }] as const);
  return { fields: { line: line(prefix), ...Object.fromEntries(fields) } };
}

const eventRef = (prefix: string): Layout => ref(prefix, ["event"]);

const calls: ListLayout = {
  table: "calls",
  owner: { line_id: "line_id", direction: "direction" },
  entry: object<CallDocument>({
    point: point(),
    stops: SAME,
    minDwellSeconds: SAME,
    maxDwellSeconds: SAME,
    drivingSeconds: SAME,
    maxTripSeconds: SAME,
    link: { column: "link_id", codeOf: "links" },
    track: SAME,
  }),
};

/** A section's table has its name in snake case. */
export const LAYOUTS: Record<Section, Layout> = {
  points: object<ValueOf<"points">>({
    code: SAME,
    name: SAME,
    latitude: SAME,
    longitude: SAME,
    position: object({ x: { column: "position_x" }, y: { column: "position_y" } }),
    allowsCrossing: SAME,
    minTransferSeconds: SAME,
    extensions: SAME,
  }),
  links: object<ValueOf<"links">>({
    code: SAME,
    from: point("from_"),
    to: point("to_"),
    tracks: SAME,
    lengthMeters: SAME,
    ignoreHeadways: SAME,
    opposingHeadwaySeconds: SAME,
    headwaySeconds: SAME,
  }),
  lines: object<ValueOf<"lines">>({
    code: SAME,
    name: SAME,
    trainType: SAME,
    category: SAME,
    weight: SAME,
    intervalSeconds: SAME,
    itineraries: { table: "itineraries", owner: { line_id: "id" }, entry: object({ direction: SAME, calls }) },
    extensions: SAME,
  }),
  connections: object<ValueOf<"connections">>({
    point: point(),
    from: ref("from_"),
    to: ref("to_"),
    minSeconds: SAME,
    maxSeconds: SAME,
    priority: SAME,
    weight: SAME,
  }),
  separations: object<ValueOf<"separations">>({
    points: { table: "separation_points", owner: { separation_id: "id" }, entry: point() },
    itineraries: { table: "separation_itineraries", owner: { separation_id: "id" }, entry: ref("") },
    toleranceSeconds: SAME,
  }),
  pointHeadways: object<ValueOf<"pointHeadways">>({
    point: point(),
    first: eventRef("first_"),
    second: eventRef("second_"),
    seconds: SAME,
  }),
  turnarounds: object<ValueOf<"turnarounds">>({
    from: ref("from_"),
    to: ref("to_"),
    minSeconds: SAME,
    maxSeconds: SAME,
    weight: SAME,
  }),
  timeWindows: object<ValueOf<"timeWindows">>({
    point: point(),
    at: eventRef("at_"),
    earliestSeconds: SAME,
    latestSeconds: SAME,
  }),
  symmetries: object<ValueOf<"symmetries">>({ line: line(), axisSeconds: SAME, toleranceSeconds: SAME }),
  hubs: object<ValueOf<"hubs">>({
    point: point(),
    lines: { table: "hub_lines", owner: { hub_id: "id" }, entry: line() },
    atSeconds: SAME,
    toleranceSeconds: SAME,
    transferSeconds: SAME,
  }),
  demand: object<ValueOf<"demand">>({ from: point("from_"), to: point("to_"), passengers: SAME }),
};

/** All lists within a layout, each before those within it. */
export function listsIn(layout: Layout): ListLayout[] {
  if ("table" in layout) return [layout, ...listsIn(layout.entry)];
  return "fields" in layout ? Object.values(layout.fields).flatMap(listsIn) : [];
}
