import { Readable, Writable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { readAppliedMigrations, readTables } from "../../src/store/backup/backupFormat.js";
import { restoreBackup } from "../../src/store/backup/restoreBackup.js";
import { writeBackup } from "../../src/store/backup/writeBackup.js";
import { migrate, readMigrations } from "../../src/store/migrate.js";
import { fullDocument } from "../support/fullDocument.js";
import { fillRunHistory } from "../support/runHistory.js";
import { quickDocument, startRun } from "../support/solveRuns.js";
import { storeScenario } from "../support/storedScenario.js";
import { createDatabaseUrl, openTestDatabase } from "../support/testDatabase.js";
import { startTestServer } from "../support/testServer.js";

async function backupOf(database) {
  const chunks = [];
  await writeBackup(database, new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }));
  return Buffer.concat(chunks);
}

const restore = (database, bytes) => restoreBackup(database, Readable.from([bytes]));

async function emptyDatabase() {
  const database = await openTestDatabase({ url: await createDatabaseUrl({ migrated: false }), leaveTables: true });
  onTestFinished(() => database.close());
  return database;
}

async function contentOf({ pool }) {
  const content = {};
  for (const { name } of await readTables(pool)) {
    content[name] = (await pool.query(`SELECT row::text FROM "${name}" AS row ORDER BY 1`)).rows;
  }
  const keys =
    "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace";
  const sequences = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'public'";
  for (const sql of [keys, sequences]) content[sql] = (await pool.query(`${sql} ORDER BY 1, 2`)).rows;
  return content;
}

let server, backup;
beforeAll(async () => {
  server = await startTestServer();
  await storeScenario(server, fullDocument());
  await startRun(server, await storeScenario(server, quickDocument({ name: "a\n\\.\n\tb\u2028\\N 🚂" })));
  await fillRunHistory(server.database, 2000);
  backup = await backupOf(server.database);
});
afterAll(() => server.stop());

it("restores every row, reference and sequence, and only into an empty database", async () => {
  const target = await emptyDatabase();
  expect((await restore(target, backup)).rowCount).toBeGreaterThan(2000);
  await expect(restore(target, backup)).rejects.toThrow(/holds data already/);
  expect(await contentOf(target)).toEqual(await contentOf(server.database));
});

it("restores nothing from a damaged file", async () => {
  const target = await emptyDatabase();
  const text = gunzipSync(backup).toString();
  for (const bytes of [
    Buffer.alloc(0),
    Buffer.from(text),
    gzipSync("{}\n"),
    backup.subarray(0, backup.length / 2),
    backup.subarray(0, -2),
    gzipSync(text.slice(0, -3)),
    gzipSync(text.replace("\tCANCELLED\t", "\tNONSENSE\t")),
  ]) {
    await expect(restore(target, bytes)).rejects.toThrow(/no complete backup/);
  }
  const newer = gzipSync(text.replace('"migrations":[', '"migrations":["9999_later",'));
  await expect(restore(target, newer)).rejects.toThrow(/Upgrade Taktwerk/);
  expect(await target.prisma.scenario.count()).toBe(0);
  await restore(target, backup);
});

it("upgrades a backup of an older release", async () => {
  const [old, target] = [await emptyDatabase(), await emptyDatabase()];
  await expect(backupOf(old)).rejects.toThrow(/no tables of Taktwerk/);
  const client = await old.pool.connect();
  await migrate(client, readMigrations().slice(0, 1)).finally(() => client.release());
  await storeScenario({ database: old }, quickDocument());
  await restore(target, await backupOf(old));
  expect(await readAppliedMigrations(target.pool)).toEqual(readMigrations().map(({ name }) => name));
  expect((await target.pool.query("SELECT name FROM reporting.scenarios")).rows).toEqual([{ name: "Test" }]);
});
