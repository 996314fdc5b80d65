import { Worker, type WorkerOptions } from "node:worker_threads";

/**
 * Starts a worker thread on a module given as `new URL("./name.js", import.meta.url)`.
 * From the TypeScript source, as in tests, the thread has to register tsx by itself: it inherits no loader.
 */
export function startWorker(module: URL, options: WorkerOptions = {}): Worker {
  // Flags of the host program, such as --input-type, can keep a thread from starting.
  const settings = { execArgv: [], ...options };
  if (!import.meta.url.endsWith(".ts")) return new Worker(module, settings);
  const href = JSON.stringify(module.href);
  const loader = `require("node:module").createRequire(${href})("tsx/esm/api").register(); import(${href});`;
  return new Worker(loader, { ...settings, eval: true });
}
