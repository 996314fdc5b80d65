import { z } from "zod";
import type { Path } from "../../common/inputError.js";
import { scenarioDocumentSchema } from "../scenarioDocument.js";
import type { Item } from "./items.js";

/** The fields that the object at `place` in an item cannot do without. */
export function requiredFields(section: Item["section"], place: Path): string[] {
  if (section === "settings") return ["name"];
  const { shape } = [section, 0, ...place].reduce(childOf, scenarioDocumentSchema) as z.ZodObject;
  return Object.keys(shape).filter((field) => !(shape[field] instanceof z.ZodOptional));
}

function childOf(schema: unknown, key: string | number): unknown {
  if (schema instanceof z.ZodOptional) return childOf(schema.unwrap(), key);
  return schema instanceof z.ZodArray ? schema.element : (schema as z.ZodObject).shape[key];
}
