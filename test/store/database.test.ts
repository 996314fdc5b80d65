import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { follow } from "../../src/store/follow.js";
import { migrate, readMigrations } from "../../src/store/migrate.js";
import { notify } from "../../src/store/notifications.js";
import { openDatabase } from "../../src/store/openDatabase.js";
import { countStatements, createDatabaseUrl, dropConnections } from "../support/testDatabase.js";

async function open(url?: string) {
  const database = await openDatabase({ url: url ?? (await createDatabaseUrl()) });
  onTestFinished(database.close);
  return database;
}

async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

test("two processes that start at once on an empty database apply each migration once", async () => {
  const url = await createDatabaseUrl({ migrated: false });
  const [{ pool }] = await Promise.all([open(url), open(url)]);
  const { rows } = await pool.query("SELECT migration_name AS name FROM _prisma_migrations ORDER BY 1");
  expect(rows.map((row) => row.name)).toEqual(readMigrations().map(({ name }) => name));
});

test("a failed migration is undone, and a newer or altered history is refused", async () => {
  const client = await connect(await createDatabaseUrl({ migrated: false }));
  const first = { name: "1", sql: "CREATE TABLE a (x text DEFAULT ';')" };
  const broken = { name: "2", sql: "CREATE TABLE b (); SELECT 1 / 0" };
  await expect(migrate(client, [first, broken])).rejects.toThrow("migration 2 failed");
  await migrate(client, [first, { name: "2", sql: "CREATE TABLE b ()" }]);
  await expect(migrate(client, [first])).rejects.toThrow("Upgrade Taktwerk");
  await expect(migrate(client, [first, broken])).rejects.toThrow("another version of the migration 2");
});

test("times are stored as they are in a database of another time zone", async () => {
  const url = await createDatabaseUrl();
  await (await connect(url)).query(`ALTER DATABASE ${new URL(url).pathname.slice(1)} SET timezone = 'Asia/Tokyo'`);
  const { prisma, pool } = await open(url);
  const createdAt = new Date("2030-01-01T00:00:00Z");
  const row = { name: "", author: "", revision: 1, contentRevision: 1, nextItemId: 1, createdAt };
  await prisma.scenario.create({ data: row });
  expect((await pool.query("SELECT created_at FROM scenarios")).rows[0].created_at).toEqual(createdAt);
});

test("a wrong password is named, and not shown", async () => {
  const url = Object.assign(new URL(await createDatabaseUrl({ migrated: false })), { password: "hunter2" }).href;
  const error = await openDatabase({ url }).catch((error) => error);
  expect(error.message).toMatch(/password authentication failed.*DATABASE_URL/);
  expect(error.message).not.toContain("hunter2");
});

test("a user who may not create tables is told so", async () => {
  const client = await connect(await createDatabaseUrl({ migrated: false }));
  await client.query("SET ROLE pg_monitor");
  await expect(migrate(client)).rejects.toThrow("Make it the owner");
});

test("statements are counted, also inside transactions", async () => {
  const database = await open();
  expect(await countStatements(database, () => database.prisma.scenario.count())).toBe(1);
  expect(await countStatements(database, () => database.prisma.$transaction((tx) => tx.scenario.count()))).toBe(3);
});

test("a follower gets every row once, also those written while the connection was lost", async () => {
  const database = await open();
  await database.pool.query("CREATE TABLE numbers (n int)");
  let last = 0;
  const readMore = vi.fn(async () => {
    const { rows } = await database.pool.query("SELECT n FROM numbers WHERE n > $1 ORDER BY n", [last]);
    last = rows.at(-1)?.n ?? last;
    return rows;
  });
  const numbers = follow(database, "numbers", readMore);
  const idle = (reads) => vi.waitFor(() => expect(readMore).toHaveResolvedTimes(reads), 30_000);

  let next = numbers.next();
  await idle(1);
  await database.pool.query("INSERT INTO numbers VALUES (1)");
  await notify(database.prisma, "numbers");
  expect((await next).value).toEqual({ n: 1 });

  next = numbers.next();
  await idle(3);
  await database.pool.query("INSERT INTO numbers VALUES (2)");
  await dropConnections(database.url);
  expect((await next).value).toEqual({ n: 2 });

  next = numbers.next();
  await numbers.return();
  expect((await next).done).toBe(true);
});
