/** The files and programs of the embedded Postgres: create, start, stop. */
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Account, accountFor, canEnter, handOver, NOBODY } from "./account.js";
import { createFolderOnce } from "./createFolderOnce.js";
import { installedBinaries, programEnvironment } from "./installedBinaries.js";
import { packagedBinaries } from "./packagedBinaries.js";

const USER = "taktwerk";
const STOP_MILLISECONDS = 60_000;
const POLL_MILLISECONDS = 25;
const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
timezone = 'UTC'
log_timezone = 'UTC'
max_connections = 200
log_checkpoints = off
log_min_error_statement = panic
`;

export interface Cluster {
  /** Holds `password`, `port`, `log`, and the files of Postgres in `data`. */
  folder: string;
  binaries: string;
  account?: Account;
}

/** The cluster in a data folder, which is created if need be. */
export async function prepareCluster(dataFolder: string): Promise<Cluster> {
  fs.mkdirSync(dataFolder, { recursive: true });
  const folder = join(dataFolder, "postgres");
  const account = accountFor([folder, dataFolder]);
  const cluster = { folder, account, binaries: await findBinaries(dataFolder, account) };
  await createFolderOnce(folder, async (draft) => {
    // initdb needs an account with a name, which the owner of a container's volume often lacks.
    const creator = account && NOBODY;
    await initialise({ folder: draft, account: creator, binaries: await findBinaries(dataFolder, creator) });
    handOver(account, draft);
  });
  // A copy of the folder may have lost the owner and the mode that Postgres insists on.
  handOver(account, folder);
  for (const path of [folder, join(folder, "data")]) fs.chmodSync(path, 0o700);
  return cluster;
}

/** The machine's own build comes first: its packagers vouch for it and keep it patched. */
async function findBinaries(dataFolder: string, account: Account | undefined): Promise<string> {
  return installedBinaries(account) ?? (await packagedBinaries(dataFolder, account));
}

async function initialise(cluster: Cluster): Promise<void> {
  const { folder, account } = cluster;
  fs.writeFileSync(join(folder, "password"), randomBytes(24).toString("hex"), { mode: 0o600 });
  for (const name of ["port", "log"]) fs.writeFileSync(join(folder, name), "");
  handOver(account, folder);
  await run(cluster, "initdb", (path) => [
    ...["--pgdata", path("data"), "--username", USER, "--pwfile", path("password"), "--auth", "scram-sha-256"],
    ...["--encoding", "UTF8", "--locale", "C", "--locale-provider", "builtin", "--builtin-locale", "C.UTF-8"],
  ]);
  fs.appendFileSync(join(folder, "data", "postgresql.conf"), SETTINGS);
}

/** Where the cluster's server listens, if one runs or was killed. */
export function clusterUrl({ folder }: Cluster, database: string): string | undefined {
  const port = readLockFile(folder)?.[3];
  const password = fs.readFileSync(join(folder, "password"), "utf8");
  return port ? `postgresql://${USER}:${password}@127.0.0.1:${port}/${database}?sslmode=disable` : undefined;
}

/**
 * Starts the server on its last port, so that a URL outlives a restart. If that port is taken it picks another, unless
 * it has to `keepPort` for those who hold the URL. Fails if a server is running.
 */
export async function startCluster(cluster: Cluster, { keepPort = false } = {}): Promise<void> {
  const [portFile, logFile] = ["port", "log"].map((name) => join(cluster.folder, name));
  releaseStaleLock(cluster.folder);
  // A server that is just stopping still holds the port, and its successor must not move for that.
  if (isLockHeld(cluster.folder)) throw new Error("Another Postgres holds the lock file.");
  const lastPort = freePort(Number(fs.readFileSync(portFile, "utf8")));
  const port = await (keepPort ? lastPort : lastPort.catch(() => freePort(0)));
  const logged = fs.statSync(logFile).size;
  try {
    await run(cluster, "pg_ctl", (path) => [
      ...["start", "--pgdata", path("data"), "--log", path("log")],
      ...["--options", `-p ${port}`, "--timeout", "600"],
    ]);
  } catch (cause) {
    throw new Error(fs.readFileSync(logFile).subarray(logged).toString().trim() || String(cause), { cause });
  }
  fs.writeFileSync(portFile, String(port));
}

/** Resolves when the server has removed its lock file, which is its last act. */
export async function stopCluster(cluster: Cluster): Promise<void> {
  const [pid] = readLockFile(cluster.folder) ?? [];
  // Left to wait, pg_ctl would take the lock file of a quick successor for that of this server.
  await run(cluster, "pg_ctl", (path) => ["stop", "--pgdata", path("data"), "--mode", "fast", "--no-wait"]);
  const deadline = Date.now() + STOP_MILLISECONDS;
  while (readLockFile(cluster.folder)?.[0] === pid && isLockHeld(cluster.folder)) {
    if (Date.now() > deadline) throw new Error("Postgres does not shut down.");
    await sleep(POLL_MILLISECONDS);
  }
}

const lockFileIn = (folder: string): string => join(folder, "data", "postmaster.pid");

function readLockFile(folder: string): string[] | undefined {
  return readIfThere(lockFileIn(folder))?.split(/\r?\n/);
}

/**
 * Postgres takes any process with the id in its lock file for a running server. In a container that is often a zombie,
 * or another program after a restart. The rest of the file stays: with it Postgres finds leftovers of the old server.
 */
function releaseStaleLock(folder: string): void {
  const [pid, ...rest] = readLockFile(folder) ?? [];
  const status = readIfThere(`/proc/${pid}/stat`);
  if (!pid || !status || /\(postgres\) [^Z]/.test(status)) return;
  const noProcess = 2 ** 31 - 1;
  fs.writeFileSync(lockFileIn(folder), [noProcess, ...rest].join("\n"));
}

function isLockHeld(folder: string): boolean {
  const pid = Number(readLockFile(folder)?.[0]);
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}

function readIfThere(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

async function freePort(wanted: number): Promise<number> {
  const server = createServer().listen(wanted, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Runs a Postgres program under the cluster's account. `path` names a file of the cluster as that account sees it. */
async function run(
  { folder, binaries, account }: Cluster,
  program: string,
  argumentsFor: (path: (name: string) => string) => string[],
): Promise<void> {
  // Under a folder that only root may enter, such as its home, Linux lets the account in by an inherited handle.
  const handle = account && !canEnter(account, folder) ? fs.openSync(folder, "r") : undefined;
  const path = (name: string): string => join(handle === undefined ? folder : "/proc/self/fd/3", name);
  const child = spawn(join(binaries, program), argumentsFor(path), {
    ...account,
    cwd: binaries,
    env: programEnvironment(),
    stdio: ["ignore", "ignore", "pipe", handle ?? "ignore"],
    windowsHide: true,
  });
  if (handle !== undefined) fs.closeSync(handle);
  let complaint = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (complaint += text));
  // On Windows the server inherits the pipe, which then stays open.
  const [code] = (await once(child, process.platform === "win32" ? "exit" : "close")) as [number | null];
  child.stderr?.destroy();
  if (code !== 0) throw new Error(complaint.trim() || `${program} was ended.`);
}
