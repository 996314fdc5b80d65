import { EventEmitter } from "node:events";
import { runTaskList, type TaskList } from "graphile-worker";
import { queueLogger, type WorkerServices } from "./queue.js";

/** Notifications wake the workers. Polling finds retries, and what was queued while the connection was lost. */
const POLL_MILLISECONDS = 1000;

/** Works the tasks' jobs until `stop`, and then waits for those that have begun. */
export async function workTasks(
  { queue, log }: WorkerServices,
  tasks: TaskList,
  concurrentJobs: number,
  stop: AbortSignal,
): Promise<void> {
  if (concurrentJobs === 0 || Object.keys(tasks).length === 0) return;
  // graphile-worker shuts its pool down when the database goes away just as a job ends. Then another one takes over.
  while (!stop.aborted) {
    const events = new EventEmitter();
    // Only with batching, even of no delay, does it catch that failure. Without, the process would end.
    const batching = { completeJobBatchDelay: 0, failJobBatchDelay: 0 };
    const worker = { concurrentJobs, pollInterval: POLL_MILLISECONDS, logger: queueLogger(log), events, ...batching };
    const pool = runTaskList({ noHandleSignals: true, preset: { worker } }, tasks, queue);
    const ended = pool.promise.catch(() => {});

    const shutDown = (): void => void Promise.resolve(pool.gracefulShutdown()).catch(() => {});
    stop.addEventListener("abort", shutDown);
    // A pool that has failed never ends, but its workers do.
    const failed = new Promise<void>((resolve) => {
      let [working, fatal] = [concurrentJobs, false];
      const check = (): void => void (fatal && working === 0 && resolve());
      events.on("worker:stop", () => (working--, check())).on("pool:fatalError", () => ((fatal = true), check()));
    });
    await Promise.race([ended, failed]);
    stop.removeEventListener("abort", shutDown);
  }
}
