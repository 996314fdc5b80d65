import { Worker, type WorkerOptions } from "node:worker_threads";
import { entryFile, loaderFlags } from "./sourceLoader.js";

/** Starts a worker thread on a module given as `new URL("./name.js", import.meta.url)`. */
export function startWorker(module: URL, options: WorkerOptions = {}): Worker {
  return new Worker(entryFile(module), { ...options, execArgv: loaderFlags() });
}
