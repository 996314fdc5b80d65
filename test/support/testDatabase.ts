/** Fresh databases on the shared Postgres. They go with it when the test run ends. */
import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";
import { outwaitLeases } from "../../src/store/apiKeys.js";
import { openDatabase } from "../../src/store/openDatabase.js";

function withDatabaseName(url, name) {
  return Object.assign(new URL(url), { pathname: `/${name}` }).href;
}

/** Runs a statement from outside the database that `url` names. */
async function administer(url, sql, values = []) {
  const client = new pg.Client(withDatabaseName(url, "postgres"));
  await client.connect();
  await client.query(sql, values).finally(() => client.end());
}

/** The URL of a new database: with all migrations applied, or with no tables at all. */
export async function createDatabaseUrl({ migrated = true } = {}) {
  const response = await fetch(inject("postgresStarter"));
  const url = await response.text();
  if (!response.ok) throw new Error(url);
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await administer(url, `CREATE DATABASE ${name} TEMPLATE ${migrated ? "taktwerk" : "template0"}`);
  return withDatabaseName(url, name);
}

/** Close it when the tests are done. */
export async function openTestDatabase(options = {}) {
  return openDatabase({ url: await createDatabaseUrl(), ...options });
}

/** Ends every connection to the database, as a restart of Postgres does. */
export async function dropConnections(url) {
  const sql = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1";
  await administer(url, sql, [new URL(url).pathname.slice(1)]);
}

/** How many SQL statements `work` takes. */
export async function countStatements(database, work) {
  // A request looks up the keys only when their lease has run out.
  await outwaitLeases();
  const before = database.statementCount();
  await work();
  return database.statementCount() - before;
}
