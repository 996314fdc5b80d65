import { pathToFileURL } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { packagePath } from "./packageInfo.js";

/**
 * Starts a worker thread on a module given as `new URL("./name.js", import.meta.url)`.
 * From the TypeScript source, as in tests, the thread has to register tsx by itself: it inherits no loader.
 */
export function startWorker(module: URL, options: WorkerOptions = {}): Worker {
  // Flags of the host program, such as --input-type, can keep a thread from starting.
  const settings = { execArgv: [], ...options };
  if (!import.meta.url.endsWith(".ts")) return new Worker(module, settings);
  const tsx = JSON.stringify(pathToFileURL(packagePath("node_modules/tsx/dist/esm/api/index.mjs")));
  const loader = `import(${tsx}).then(({ register }) => (register(), import(${JSON.stringify(module)})));`;
  return new Worker(loader, { ...settings, eval: true });
}
