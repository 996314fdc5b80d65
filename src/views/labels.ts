/** Views are plain data. They carry as much of a point or a line as a reader sees of it. */
import { InputError, type Path } from "../common/inputError.js";
import { nearest } from "../common/nearest.js";
import type { Line, Point } from "../scenario/scenario.js";

export type PointLabel = Pick<Point, "code" | "name">;
export type LineLabel = Pick<Line, "code" | "name" | "trainType" | "category" | "intervalSeconds">;

export function pointLabel({ code, name }: Point): PointLabel {
  return { code, name };
}

export function lineLabel({ code, name, trainType, category, intervalSeconds }: Line): LineLabel {
  return { code, name, ...(trainType !== undefined && { trainType }), category, intervalSeconds };
}

/** The point or line with this code, else the only one with this name. */
export function findItem<Item extends Point | Line>(items: Item[], kind: string, wanted: string, path: Path): Item {
  const named = items.filter(({ name }) => name === wanted);
  const found = items.find(({ code }) => code === wanted) ?? (named.length === 1 ? named[0] : undefined);
  if (found) return found;
  const shown = wanted.slice(0, 200);
  if (named.length > 1) {
    const codes = named.map(({ code }) => `"${code}"`).join(", ");
    throw InputError.of("AMBIGUOUS_NAME", `Several ${kind}s are named "${shown}". Give a code: ${codes}.`, path);
  }
  const closest = nearest(
    shown,
    items.flatMap(({ code, name }) => [code, name]),
  );
  const remedy = closest === undefined ? "It has none at all." : `The nearest known one is "${closest}".`;
  throw InputError.of("UNKNOWN_CODE", `The scenario has no ${kind} "${shown}". ${remedy}`, path);
}
