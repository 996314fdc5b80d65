/** The values that both documents are made of, with their limits. */
import { z } from "zod";

export const LONGEST_DURATION_SECONDS = 7 * 86_400;

/** Postgres stores neither a NUL character nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function text(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength)
    .refine((value) => !UNSTORABLE.test(value), "The text holds a NUL or a broken character. Remove it.");
}

export const code = text(200).min(1);
export const seconds = z.int().min(0).max(LONGEST_DURATION_SECONDS);
export const weight = z.number().min(0).max(1e9);
export const direction = z.enum(["OUTBOUND", "INBOUND"]);
export const eventKind = z.enum(["ARRIVAL", "DEPARTURE"]);

export type Direction = z.infer<typeof direction>;
export type EventKind = z.infer<typeof eventKind>;

const DEEPEST_EXTENSION = 16;

function isStorable(value: unknown, depth: number): boolean {
  if (typeof value === "string") return !UNSTORABLE.test(value);
  if (typeof value !== "object" || value === null) return true;
  return depth > 0 && Object.entries(value).every(([key, item]) => isStorable(key, 0) && isStorable(item, depth - 1));
}

export const extensions = z
  .record(z.string(), z.unknown())
  .refine(
    (value) => isStorable(value, DEEPEST_EXTENSION),
    `Extensions may nest ${DEEPEST_EXTENSION} levels deep and hold no NUL or broken character. Simplify them.`,
  )
  .describe("Data of other tools, by tool name. It is kept as it is and has no effect on planning.");
