/** Pages of rows by their time of creation. */
import { z } from "zod";

export type Age = [createdAt: string, id: string];

export const NEWEST_FIRST = [{ createdAt: "desc" as const }, { id: "desc" as const }];

export const pageByAge = {
  position: z.tuple([z.iso.datetime().startsWith("2"), z.guid()]),
  positionOf: ({ createdAt, id }: { createdAt: Date; id: string }): Age => [createdAt.toISOString(), id],
};

type AgeFilter = { createdAt: { lt: string } } | { createdAt: string; id: { lt: string } };

export function olderThan(age: Age | undefined): { OR?: AgeFilter[] } {
  if (!age) return {};
  const [createdAt, id] = age;
  return { OR: [{ createdAt: { lt: createdAt } }, { createdAt, id: { lt: id } }] };
}
