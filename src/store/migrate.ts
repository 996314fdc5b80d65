/** Applies prisma/migrations with plain SQL. It keeps Prisma's table, checksum and lock, so `prisma migrate` agrees. */
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { InputError } from "../common/inputError.js";
import { packagePath } from "../common/packageInfo.js";

export const MIGRATIONS_FOLDER = packagePath("prisma/migrations");

const PRISMA_LOCK = 72707369;
const INSUFFICIENT_PRIVILEGE = "42501";

const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

export interface Migration {
  name: string;
  sql: string;
}

/** In the order in which they apply. */
export function readMigrations(): Migration[] {
  return readdirSync(MIGRATIONS_FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => ({ name, sql: readFileSync(join(MIGRATIONS_FOLDER, name, "migration.sql"), "utf8") }));
}

/** Applies the missing migrations, each in one transaction. Of several processes that start at once, one does. */
export async function migrate(client: pg.ClientBase, migrations = readMigrations()): Promise<void> {
  await expectUtf8(client);
  await client.query("SELECT pg_advisory_lock($1)", [PRISMA_LOCK]);
  try {
    for (const migration of await missingMigrations(client, migrations)) await apply(client, migration);
  } finally {
    await client.query("SELECT pg_advisory_unlock($1)", [PRISMA_LOCK]);
  }
}

async function expectUtf8(client: pg.ClientBase): Promise<void> {
  const [{ server_encoding: encoding }] = (await client.query<{ server_encoding: string }>("SHOW server_encoding"))
    .rows;
  if (encoding === "UTF8") return;
  const message = `The database has the encoding ${encoding}, which cannot hold every name. Create it with ENCODING 'UTF8'.`;
  throw InputError.of("INCOMPATIBLE_DATABASE", message);
}

async function missingMigrations(client: pg.ClientBase, migrations: Migration[]): Promise<Migration[]> {
  await client.query(CREATE_HISTORY).catch((error: pg.DatabaseError) => {
    if (error.code !== INSUFFICIENT_PRIVILEGE) throw error;
    const message = `The user of DATABASE_URL may not create tables (${error.message}). Make it the owner of the database.`;
    throw InputError.of("INCOMPATIBLE_DATABASE", message);
  });
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL",
  );
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (known && checksumOf(known) === checksum) continue;
    const message = known
      ? `The database got another version of the migration ${name}. Use the release that made it, or an empty database.`
      : `The database has the migration ${name}, which this release does not know. Upgrade Taktwerk, or give it a database of its own.`;
    throw InputError.of("INCOMPATIBLE_DATABASE", message);
  }
  return migrations.filter((migration) => !applied.some(({ name }) => name === migration.name));
}

async function apply(client: pg.ClientBase, migration: Migration): Promise<void> {
  await client.query("BEGIN");
  try {
    await client.query(migration.sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksumOf(migration), migration.name],
    );
    await client.query("COMMIT");
  } catch (cause) {
    await client.query("ROLLBACK");
    throw new Error(`The migration ${migration.name} failed and was undone: ${(cause as Error).message}`, { cause });
  }
}

/** A checkout on Windows may have changed the line ends. */
function checksumOf({ sql }: Migration): string {
  return createHash("sha256").update(sql.replaceAll("\r\n", "\n")).digest("hex");
}
