/** Built servers and workers on one embedded Postgres, for the benchmarks of the queue. They need `npm run build`. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/common/packageInfo.js";
import { type Database, openDatabase } from "../src/store/openDatabase.js";
import { whenReady } from "../test/support/processes.js";

export type Process = Awaited<ReturnType<typeof whenReady>>;

export interface Installation {
  database: Database;
  dataFolder: string;
  /** A server solves nothing, and a worker solves on one thread. */
  start(command: "serve" | "worker", env?: Record<string, string>): Promise<Process>;
}

export async function withInstallation(work: (installation: Installation) => Promise<void>): Promise<void> {
  const dataFolder = mkdtempSync(join(tmpdir(), "taktwerk-bench-"));
  const database = await openDatabase({ dataFolder });
  const stops: (() => Promise<unknown>)[] = [];

  function start(command: string, settings = {}): Promise<Process> {
    const env = {
      ...process.env,
      ...{ DATABASE_URL: database.url, PORT: "0", TAKTWERK_WORKER_PORT: "0", TAKTWERK_SOLVER_THREADS: "1" },
      TAKTWERK_PARALLEL_RUNS: command === "serve" ? "0" : "1",
      ...settings,
    };
    const child = spawn(process.execPath, [packagePath("dist/cli/main.js"), command], { env });
    const output = { stdout: "", stderr: "" };
    child.stdout.on("data", (text) => (output.stdout += text));
    child.stderr.on("data", (text) => (output.stderr += text)).pipe(process.stderr, { end: false });
    const finished = once(child, "close").then(([code]) => ({ code }));
    stops.push(() => (child.kill("SIGKILL"), finished));
    return whenReady({ child, output, finished });
  }

  try {
    process.stderr.setMaxListeners(0);
    await work({ database, dataFolder, start });
  } finally {
    await Promise.all(stops.map((stop) => stop()));
    await database.close();
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

/** One run for each seed from 0 to `count` - 1. */
export async function startSeeds(server: Process, scenarioId: string, count: number, options: object) {
  const input = { scenarioIds: [scenarioId], seeds: [...Array(count).keys()], options };
  const { sweepStart } = await server.query(
    `mutation ($input: SweepInput!) {
      sweepStart(input: $input) { sweep { id solveRuns(first: 1000) { nodes { id } } } userErrors { message } }
    }`,
    { input },
  );
  if (!sweepStart.sweep) throw new Error(sweepStart.userErrors[0].message);
  return {
    id: sweepStart.sweep.id as string,
    runIds: sweepStart.sweep.solveRuns.nodes.map(({ id }) => id) as string[],
  };
}

export function spread(milliseconds: number[]): string {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (share: number): string => sorted[Math.ceil(sorted.length * share) - 1].toFixed(0);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, longest ${at(1)} ms (${sorted.length} times)`;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}
