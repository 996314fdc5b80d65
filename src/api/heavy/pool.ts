/** Worker threads for work that would keep the server from answering. */
import { availableParallelism } from "node:os";
import type { Logger } from "pino";
import { Piscina } from "piscina";
import { InputError } from "../../common/inputError.js";
import { loaderFlags } from "../../common/sourceLoader.js";
import type { Preload, TaskCall, TaskResult } from "./thread.js";

/** A module whose exported functions take and give data that can be cloned. */
export interface TaskModule<Exports> {
  href: string;
  /** Only carries the type. */
  exports?: Exports;
}

type Task<Exports, Name extends keyof Exports> = Extract<Exports[Name], (...args: never[]) => unknown>;

export interface Pool {
  /** Resolves when the preloading is over. */
  ready: Promise<unknown>;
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

/** With modules to `preload`, one thread stays for good and has them ready, which spares their tasks half a second. */
export function createPool(log: Logger, preload: TaskModule<unknown>[] = []): Pool {
  const threads = new Piscina<TaskCall | Preload, TaskResult>({
    filename: new URL("./thread.js", import.meta.url).href,
    execArgv: loaderFlags(),
    minThreads: preload.length > 0 ? 1 : 0,
    // At least two, so that one long import does not hold up every diagram.
    maxThreads: Math.max(2, Math.min(8, availableParallelism())),
    idleTimeout: IDLE_MILLISECONDS,
    // A thread that waits in Atomics.wait collects no garbage.
    atomics: "disabled",
  });
  threads.on("error", (error) => log.error({ err: error }, "A thread for heavy work failed"));
  const loading = preload.length > 0 ? threads.run({ preload: preload.map(({ href }) => href) }) : undefined;
  return {
    // A module that cannot be loaded says so again to its first task.
    ready: Promise.allSettled([loading]),
    async run(module, name, ...args) {
      const result = await threads.run({ href: module.href, name, args });
      if ("faults" in result) throw new InputError(result.faults);
      return result.value as never;
    },
    close: () => threads.destroy(),
  };
}
