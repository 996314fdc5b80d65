/** What an import has kept of a drawing in `extensions`. Users can edit those, so what does not fit is ignored. */
import type { z } from "zod";

export function keptIn<Output>(
  item: { extensions?: Record<string, unknown> },
  schema: z.ZodType<Output>,
): Output | undefined {
  return schema.safeParse(item.extensions?.netzgrafik).data;
}

/** Hands out each kept id once, and unused numbers for the rest. */
export function idKeeper(kept: unknown[]): (wanted?: unknown) => number {
  const free = new Set(kept.filter((id) => Number.isInteger(id)) as number[]);
  let last = [...free].reduce((a, b) => Math.max(a, b), 0);
  return (wanted) => (free.delete(wanted as number) ? (wanted as number) : ++last);
}
