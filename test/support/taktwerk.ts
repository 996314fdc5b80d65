/** The command line as a real process, run from the source. */
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/common/packageInfo.js";

const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

/** Starts `taktwerk ...args`. `output` grows as it runs, and `finished` gives the exit code with all of it. */
export function startTaktwerk(args, { env = {}, ...options } = {}) {
  const child = spawn(process.execPath, ["--import", tsx, packagePath("src/cli/main.ts"), ...args], {
    env: { ...process.env, DATABASE_URL: undefined, TAKTWERK_READY_THREADS: "0", ...env },
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const finished = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
  return { child, output, finished };
}

export const runTaktwerk = (args, options = {}) => startTaktwerk(args, options).finished;

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "taktwerk-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
