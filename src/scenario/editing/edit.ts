import type { Path } from "../../common/inputError.js";
import type { Direction } from "../documentValues.js";
import type { Item, Section } from "./items.js";

/** An item, or with `direction` an itinerary of a line, or with `callIndex` too one of its calls. */
export interface Target {
  section: Item["section"];
  id: number;
  direction?: Direction;
  callIndex?: number;
  /** Where the caller's input names the target. */
  path: Path;
}

/** Fields as the scenario document has them, of the right types. Null returns a field to its default. */
export interface Input {
  fields: object;
  /** Where the caller's input holds the fields. */
  path: Path;
}

export type Edit =
  | { action: "create"; section: Section; input: Input }
  | { action: "createItinerary"; target: Target; input: Input }
  | { action: "update"; target: Target; input: Input }
  | { action: "delete"; target: Target; cascade: boolean };
