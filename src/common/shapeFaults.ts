import { z } from "zod";
import { type Fault, InputError, type Path } from "./inputError.js";
import { nearest } from "./nearest.js";

/** An object that refuses unknown fields, and remembers its known ones so that a fault can suggest the nearest. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined),
  });
}

/** Every way in which `input` misses the schema, whose objects are made with `fields`. */
export function shapeFaults(schema: z.ZodType, input: unknown): Fault[] {
  return schema.safeParse(input, { reportInput: true, error: wordIssue }).error?.issues.flatMap(faultsOf) ?? [];
}

/** The input as the schema reads it, or an `InputError` with all its faults. */
export function parseShape<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input);
  if (!result.success) throw new InputError(shapeFaults(schema, input));
  return result.data;
}

function faultsOf(issue: z.core.$ZodIssue): Fault[] {
  const path = issue.path as Path;
  if (issue.code !== "unrecognized_keys") {
    return [{ code: issue.input === undefined ? "MISSING_FIELD" : "INVALID_VALUE", path, message: issue.message }];
  }
  return issue.keys.map((key) => ({
    code: "UNKNOWN_FIELD",
    path: [...path, key],
    message: `There is no field ${show(key)}. Remove it, or rename it: the nearest known field is "${nearest(key.slice(0, 100), issue.message.split(" "))}".`,
  }));
}

const TYPE_NAMES: Record<string, string> = {
  int: "a whole number",
  number: "a number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
};

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const found = issue.input === undefined ? "This field is missing." : `Found ${show(issue.input)}.`;
  switch (issue.code) {
    case "invalid_type":
      return `${found} Give ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
    case "invalid_value":
      return `${found} Give ${issue.values.map(show).join(" or ")}.`;
    case "too_small":
      return `${found} Give ${issue.inclusive === false ? "more than" : "at least"} ${amount(issue.minimum, issue.origin)}.`;
    case "too_big":
      return `${found} Give ${issue.inclusive === false ? "less than" : "at most"} ${amount(issue.maximum, issue.origin)}.`;
    default:
      return undefined;
  }
}

function amount(limit: number | bigint, origin: string): string {
  const unit = { array: "item", string: "character" }[origin];
  return unit ? `${limit} ${unit}${limit === 1 ? "" : "s"}` : String(limit);
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
