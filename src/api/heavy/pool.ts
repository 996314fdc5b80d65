/** Worker threads for work that would keep the server from answering. They start when needed and end when idle. */
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import type { Logger } from "pino";
import { Piscina } from "piscina";
import { InputError } from "../../common/inputError.js";
import { packagePath } from "../../common/packageInfo.js";
import type { TaskCall, TaskResult } from "./thread.js";

/** A module whose exported functions take and give data that can be cloned. */
export interface TaskModule<Exports> {
  href: string;
  /** Only carries the type. */
  exports?: Exports;
}

type Task<Exports, Name extends keyof Exports> = Extract<Exports[Name], (...args: never[]) => unknown>;

export interface Pool {
  run<Exports, Name extends keyof Exports & string>(
    module: TaskModule<Exports>,
    name: Name,
    ...args: Parameters<Task<Exports, Name>>
  ): Promise<Awaited<ReturnType<Task<Exports, Name>>>>;
  close(): Promise<void>;
}

const IDLE_MILLISECONDS = 30_000;

/** As in `taskModule<typeof Tasks>(new URL("./tasks.js", import.meta.url))`, after `import type * as Tasks`. */
export function taskModule<Exports>(url: URL): TaskModule<Exports> {
  return { href: url.href };
}

export function createPool(log: Logger): Pool {
  const threads = new Piscina<TaskCall, TaskResult>({
    filename: new URL("./thread.js", import.meta.url).href,
    execArgv: loaderFlags(),
    minThreads: 0,
    // At least two, so that one long import does not hold up every diagram.
    maxThreads: Math.max(2, Math.min(8, availableParallelism())),
    idleTimeout: IDLE_MILLISECONDS,
    // A thread that waits in Atomics.wait collects no garbage.
    atomics: "disabled",
  });
  threads.on("error", (error) => log.error({ err: error }, "A thread for heavy work failed"));
  return {
    async run(module, name, ...args) {
      const result = await threads.run({ href: module.href, name, args });
      if ("faults" in result) throw new InputError(result.faults);
      return result.value as never;
    },
    close: () => threads.destroy(),
  };
}

/** From the TypeScript source, as in tests, a thread has to register tsx by itself. */
function loaderFlags(): string[] {
  if (!import.meta.url.endsWith(".ts")) return [];
  const tsx = pathToFileURL(packagePath("node_modules/tsx/dist/esm/api/index.mjs"));
  const register = `import { register } from ${JSON.stringify(tsx)}; register();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(register)}`];
}
