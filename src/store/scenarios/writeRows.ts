/** Brings the rows of a scenario in line with its changes. A table takes one statement, however many rows it gets. */
import { groupBy } from "../../common/collections.js";
import type { Change } from "../../scenario/editing/differences.js";
import { type Items, SECTIONS, type Settings } from "../../scenario/editing/items.js";
import { isCoded } from "../../scenario/editing/references.js";
import type { Client } from "../openDatabase.js";
import { type Layout, LAYOUTS, snakeCase } from "./tableLayouts.js";

export type Row = Record<string, unknown>;

/** A changed item is deleted and inserted again. References to it are checked when the transaction commits. */
export async function writeRows(client: Client, scenarioId: string, changes: Change[], items: Items): Promise<void> {
  const outdated = changes.filter(({ before }) => before);
  for (const [section, group] of groupBy(outdated, (change) => change.section)) {
    if (section === "settings") await client.scenarioSettings.delete({ where: { scenarioId } });
    else {
      const sql = `DELETE FROM ${snakeCase(section)} WHERE scenario_id = $1::uuid AND id = ANY($2::int[])`;
      await client.$executeRawUnsafe(
        sql,
        scenarioId,
        group.map(({ id }) => id),
      );
    }
  }
  for (const [table, rows] of rowsOf(scenarioId, changes, items)) await insertRows(client, table, rows);
}

/** Inserts rows that are keyed by column name. Prisma's `createMany` takes several times as long. */
export async function insertRows(client: Client, table: string, rows: Row[]): Promise<void> {
  const sql = `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1::text::json)`;
  await client.$executeRawUnsafe(sql, JSON.stringify(rows));
}

/** By table, each table before those that belong to its rows. */
function rowsOf(scenarioId: string, changes: Change[], items: Items): Map<string, Row[]> {
  const ids = new Map<string, number>();
  for (const [id, item] of items) if (isCoded(item)) ids.set(`${item.section} ${item.value.code}`, id);
  const tables = new Map<string, Row[]>();

  function addRow(table: string, columns: Row): Row {
    const row = { scenario_id: scenarioId, ...columns };
    if (!tables.get(table)?.push(row)) tables.set(table, [row]);
    return row;
  }

  function write(layout: Layout, value: unknown, row: Row): void {
    if (value === undefined) return;
    if ("column" in layout) {
      row[layout.column] = layout.codeOf ? ids.get(`${layout.codeOf} ${value as string}`) : value;
    } else if ("fields" in layout) {
      for (const name in layout.fields) write(layout.fields[name], (value as Row)[name], row);
    } else {
      const owner = Object.fromEntries(Object.entries(layout.owner).map(([own, theirs]) => [own, row[theirs]]));
      (value as unknown[]).forEach((entry, ordinal) => {
        write(layout.entry, entry, addRow(layout.table, { ...owner, ordinal }));
      });
    }
  }

  for (const { id, section, after } of changes) {
    if (!after) continue;
    if (section === "settings") addRow("scenario_settings", settingsRow(after as Settings));
    else write(LAYOUTS[section], after, addRow(snakeCase(section), { id }));
  }
  return tables;
}

function settingsRow(settings: Settings): Row {
  return {
    json_schema: settings.$schema,
    period_seconds: settings.periodSeconds,
    resolution_seconds: settings.resolutionSeconds,
    rules: settings.rules,
    empty_sections: SECTIONS.filter((section) => section in settings),
    extensions: settings.extensions,
  };
}
