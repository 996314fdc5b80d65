/** Vitest's global setup: one Postgres for all test files, which starts when the first of them asks for its URL. */
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";

async function startPostgres() {
  const { default: pg } = await import("pg");
  const { openEmbeddedPostgres } = await import("../../src/store/embedded/embeddedPostgres.js");
  const { migrate } = await import("../../src/store/migrate.js");
  const folder = mkdtempSync(join(tmpdir(), "taktwerk-postgres-"));
  const { url, close } = await openEmbeddedPostgres(folder);
  const template = new pg.Client(url);
  const stop = () => close().then(() => rmSync(folder, { recursive: true }));
  await template.connect();
  await template.query("ALTER SYSTEM SET fsync = off");
  await template.query("SELECT pg_reload_conf()");
  const failure = await migrate(template).catch((error) => error);
  await template.end();
  if (!failure) return { url, stop };
  await stop();
  throw failure;
}

export default async function setup(project) {
  let postgres;
  const server = createServer((_, response) => {
    (postgres ??= startPostgres()).then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(error.stack),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("postgresStarter", `http://127.0.0.1:${server.address().port}`);
  return async () => {
    server.close();
    await postgres?.then(
      ({ stop }) => stop(),
      () => {},
    );
  };
}
