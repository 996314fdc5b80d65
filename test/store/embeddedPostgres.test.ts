import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import pg from "pg";
import { expect, test, vi } from "vitest";
import { packagePath } from "../../src/common/packageInfo.js";
import { clusterUrl, prepareCluster, startCluster, stopCluster } from "../../src/store/embedded/cluster.js";
import { openEmbeddedPostgres } from "../../src/store/embedded/embeddedPostgres.js";
import { scratchFolder } from "../support/taktwerk.js";

const lockFile = (folder) => join(folder, "postgres", "data", "postmaster.pid");
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

async function query(url, sql) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

async function startUser(folder) {
  const program = `import { openEmbeddedPostgres } from "./src/store/embedded/embeddedPostgres.ts";
    console.log((await openEmbeddedPostgres(process.argv[1])).url);`;
  const child = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", program, folder], {
    cwd: packagePath("."),
    stdio: ["ignore", "pipe", "inherit"],
    detached: true,
  });
  const [url] = await once(child.stdout, "data");
  return { url: String(url).trim(), kill: () => process.kill(-child.pid, "SIGKILL") };
}

test("processes share one server, which keeps its data, comes back after a crash and stops with the last of them", async () => {
  // The scratch folder is closed to other users, as root's home is.
  const folder = join(scratchFolder(), "data folder");
  const [one, two] = await Promise.all([openEmbeddedPostgres(folder), openEmbeddedPostgres(folder)]);
  expect(two.url).toBe(one.url);
  await query(one.url, "CREATE TABLE kept AS SELECT upper('zürich') AS name");
  await expect(query(one.url.replace(/:\w+@/, ":wrong@"), "SELECT 1")).rejects.toThrow("password");
  await one.close();

  process.kill(parseInt(readFileSync(lockFile(folder), "utf8")), "SIGKILL");
  expect(await eventually(() => query(two.url, "SELECT * FROM kept"))).toEqual([{ name: "ZÜRICH" }]);

  const other = await startUser(folder);
  await two.close();
  expect(await query(other.url, "SELECT * FROM kept")).toHaveLength(1);
  other.kill();
  await eventually(() => expect(existsSync(lockFile(folder))).toBe(false));

  const again = await openEmbeddedPostgres(folder);
  expect(await query(again.url, "SELECT * FROM kept")).toHaveLength(1);
  await again.close();
  expect(existsSync(lockFile(folder))).toBe(false);

  writeFileSync(join(folder, "postgres", "data", "PG_VERSION"), "12\n");
  await expect(openEmbeddedPostgres(folder)).rejects.toThrow(/incompatible[^]*DATABASE_URL/);
});

test("a restart under a running user never moves to another port", async () => {
  const folder = scratchFolder();
  const { url, close } = await openEmbeddedPostgres(folder);
  const cluster = await prepareCluster(folder);
  await expect(startCluster(cluster)).rejects.toThrow("Another Postgres holds the lock file.");
  await close();

  const squatter = createServer().listen(Number(new URL(url).port), "127.0.0.1");
  await once(squatter, "listening");
  await expect(startCluster(cluster, { keepPort: true })).rejects.toThrow("already in use");
  await once(squatter.close(), "close");
  await startCluster(cluster, { keepPort: true });
  expect(clusterUrl(cluster, "taktwerk")).toBe(url);
  await stopCluster(cluster);
});

test("a data folder that cannot be made is named", async () => {
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  await expect(openEmbeddedPostgres(file)).rejects.toThrow(/cannot run in .*file.*\n.*TAKTWERK_DATA_DIR/);
});
