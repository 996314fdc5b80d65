/** A complete installation in one process: database, API and queue worker. */
import type { Logger } from "pino";
import { type ApiServer, startApiServer } from "../api/server.js";
import { apiSettings } from "../api/settings.js";
import { type Environment, readSettings } from "../common/settings.js";
import type { Database } from "../store/openDatabase.js";
import { createLog, openConfiguredDatabase, processSettings } from "./settings.js";

export interface Installation extends ApiServer {
  database: Database;
  log: Logger;
}

export async function startInstallation(environment: Environment): Promise<Installation> {
  const settings = readSettings({ ...processSettings, ...apiSettings }, environment);
  const log = createLog(settings);
  const database = await openConfiguredDatabase(settings, log);
  try {
    const server = await startApiServer({ database, settings, log });
    const stop = (): Promise<void> => server.stop().finally(() => database.close());
    return { ...server, database, log, stop };
  } catch (error) {
    await database.close();
    throw error;
  }
}
