/** The evaluation names things by their codes, so that its results can cross threads. The API gives the objects. */
import type { ItineraryRef } from "../../evaluation/train.js";
import {
  type Itinerary,
  itineraryName,
  type Line,
  type Link,
  type Point,
  type Scenario,
} from "../../scenario/scenario.js";

/** The fields that hold codes, with what they name. */
interface Named {
  point: Point;
  fromPoint: Point;
  toPoint: Point;
  toPoints: Point[];
  link: Link;
  line: Line;
}

type LinkedFields<Value> = { [Key in keyof Value]: Key extends keyof Named ? Named[Key] : Linked<Value[Key]> };

/** A bare reference becomes its itinerary, and anything else with a line and a direction gains one. */
export type Linked<Value> = Value extends readonly (infer Item)[]
  ? Linked<Item>[]
  : Value extends ItineraryRef
    ? ItineraryRef extends Value
      ? Itinerary
      : LinkedFields<Value> & { itinerary: Itinerary }
    : Value extends object
      ? LinkedFields<Value>
      : Value;

/** A copy of a result with objects in place of codes. Of several scenarios, the last that has a code counts. */
export function linked<Value>(result: Value, ...scenarios: Scenario[]): Linked<Value> {
  const byCode = (section: "points" | "links" | "lines"): ((code: unknown) => unknown) => {
    const items = new Map<unknown, unknown>();
    for (const scenario of scenarios) for (const item of scenario[section]) items.set(item.code, item);
    return (code) => items.get(code);
  };
  const point = byCode("points");
  const finders: Record<keyof Named, (code: unknown) => unknown> = {
    point,
    fromPoint: point,
    toPoint: point,
    toPoints: (codes) => (codes as string[]).map(point),
    link: byCode("links"),
    line: byCode("lines"),
  };
  const itineraries = new Map(
    scenarios.flatMap((scenario) => scenario.itineraries.map((each) => [itineraryName(each), each])),
  );

  function link(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (Array.isArray(value)) return value.some(isObject) ? value.map(link) : value;
    const copy: Record<string, unknown> = {};
    for (const key in value) copy[key] = key in finders ? finders[key as keyof Named](value[key]) : link(value[key]);
    if (!("direction" in value)) return copy;
    const { line, direction } = value as unknown as ItineraryRef;
    const itinerary = itineraries.get(`${line}/${direction}`);
    return Object.keys(value).length === 2 ? itinerary : Object.assign(copy, { itinerary });
  }
  return link(result) as Linked<Value>;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
