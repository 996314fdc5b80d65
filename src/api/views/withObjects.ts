/** A view carries labels and codes, so that it can cross threads. The API gives the scenario's own objects. */
import type { Line, Link, Point, Scenario } from "../../scenario/scenario.js";
import type { LineLabel, PointLabel } from "../../views/labels.js";

interface Objects {
  point: Point;
  origin: Point;
  destination: Point;
  line: Line;
  link: Link;
  links: Link[];
}

export type WithObjects<Value> = Value extends readonly (infer Item)[]
  ? WithObjects<Item>[]
  : Value extends object
    ? { [Key in keyof Value]: Key extends keyof Objects ? Objects[Key] : WithObjects<Value[Key]> }
    : Value;

export function withObjects<Value>(view: Value, scenario: Scenario): WithObjects<Value> {
  const [points, lines, links] = [scenario.points, scenario.lines, scenario.links].map(
    (items) => new Map<string, unknown>(items.map((item) => [item.code, item])),
  );
  const point = ({ code }: PointLabel): unknown => points.get(code);
  const finders: Record<keyof Objects, (label: never) => unknown> = {
    point,
    origin: point,
    destination: point,
    line: ({ code }: LineLabel) => lines.get(code),
    link: (code: string) => links.get(code),
    links: (codes: string[]) => codes.map((code) => links.get(code)),
  };

  function replace(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(replace);
    if (typeof value !== "object" || value === null) return value;
    const copy: Record<string, unknown> = { ...value };
    for (const key in copy)
      copy[key] = key in finders ? finders[key as keyof Objects](copy[key] as never) : replace(copy[key]);
    return copy;
  }
  return replace(view) as WithObjects<Value>;
}
