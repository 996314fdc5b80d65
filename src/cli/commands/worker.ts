import { Command } from "commander";
import { stopSignal } from "../stopSignal.js";

const HELP = `
Settings are environment variables. The main ones:
  DATABASE_URL             the server's Postgres; without it, the embedded one of TAKTWERK_DATA_DIR
  TAKTWERK_PARALLEL_RUNS   runs at a time, 1 by default
  TAKTWERK_SOLVER_THREADS  threads of a run; by default the runs share the cores
  TAKTWERK_WORKER_PORT     a port for /healthz, /readyz and /metrics; none by default

Example:
  DATABASE_URL=postgresql://taktwerk:PASSWORD@db.example.org/taktwerk taktwerk worker`;

export function workerCommand(): Command {
  return new Command("worker")
    .description("work the queue of solve runs, beside a server or on another machine")
    .addHelpText("after", HELP)
    .action(async () => {
      const stopped = stopSignal();
      const { work } = await import("../work.js");
      await work(stopped);
    });
}
