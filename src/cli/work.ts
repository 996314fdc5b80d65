/** A process that only works the queue. */
import { createServer } from "node:http";
import { z } from "zod";
import type { Listening } from "../api/http/listen.js";
import { apiSettings } from "../api/settings.js";
import { InputError } from "../common/inputError.js";
import { readSettings, wholeNumberSetting } from "../common/settings.js";
import { renderMetrics } from "../jobs/metrics.js";
import { startRunWorker } from "../jobs/runWorker.js";
import { jobSettings } from "../jobs/settings.js";
import type { Database } from "../store/openDatabase.js";
import { createLog, openConfiguredDatabase, processSettings } from "./settings.js";

const workerSettings = {
  ...processSettings,
  ...jobSettings,
  parallelRuns: wholeNumberSetting(jobSettings.parallelRuns.variable, 1, 1, 256),
  host: apiSettings.host,
  // Not PORT, which a worker beside its server would inherit.
  port: {
    variable: "TAKTWERK_WORKER_PORT",
    schema: z.coerce.number().int().min(0).max(65535).optional(),
    expected: "a port from 0 to 65535",
  },
};

export async function work(stopped: Promise<NodeJS.Signals>): Promise<void> {
  const settings = readSettings(workerSettings);
  const { host, port, parallelRuns } = settings;
  const log = createLog(settings);
  const database = await openConfiguredDatabase(settings, log);
  let status: Listening | undefined;
  try {
    if (port !== undefined) status = await serveStatus(database, { host, port });
    const worker = await startRunWorker({ database, jobSettings: settings, log });
    log.info({ parallelRuns, url: status?.url }, "The worker is ready");
    log.info({ signal: await stopped }, "Stopping");
    await worker.stop();
  } finally {
    await status?.close();
    await database.close();
  }
}

/** Without credentials: these tell only counts and times. */
async function serveStatus(database: Database, address: { host: string; port: number }): Promise<Listening> {
  const [{ default: express }, { healthRouter }, { listen }] = await Promise.all([
    import("express"),
    import("../api/http/health.js"),
    import("../api/http/listen.js"),
  ]);
  const app = express().disable("x-powered-by").use(healthRouter(database));
  app.get("/metrics", async (_, response) => {
    const { contentType, text } = await renderMetrics(database);
    response.set("Content-Type", contentType).end(text);
  });
  return listen(createServer(app), address).catch((error: Error) => {
    if (!(error instanceof InputError)) throw error;
    throw InputError.of("INVALID_SETTING", error.message.replace(/\bPORT\b/, workerSettings.port.variable));
  });
}
