import type { Scenario } from "../generated/client.js";
import type { Database } from "../openDatabase.js";

const COLUMNS: Record<keyof Scenario, string> = {
  id: "id",
  name: "name",
  description: "description",
  tags: "tags",
  archived: "archived",
  revision: "revision",
  contentRevision: "content_revision",
  nextItemId: "next_item_id",
  originalId: "original_id",
  originalRevision: "original_revision",
  author: "author",
  createdAt: "created_at",
  updatedAt: "updated_at",
};
const selection = Object.entries(COLUMNS).map(([field, column]) => `${column} AS "${field}"`);

/** Gives rows as Prisma's `Scenario`. */
export const SELECT_SCENARIOS = `SELECT ${selection.join(", ")} FROM scenarios`;
const text = `${SELECT_SCENARIOS} WHERE id = ANY ($1)`;

/** Nearly every request asks this, and through Prisma it would be a third of a small one's work. */
export async function findScenarios({ pool }: Database, ids: string[]): Promise<Scenario[]> {
  return (await pool.query<Scenario>({ name: "findScenarios", text, values: [ids] })).rows;
}
