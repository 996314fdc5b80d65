import { startInstallation } from "../../src/cli/installation.js";
import { apiClient } from "./apiClient.js";
import { createDatabaseUrl } from "./testDatabase.js";

/**
 * A server in this process with a client of it, on a fresh database unless `env.DATABASE_URL` names one.
 * It solves only with `worker`, and then on one thread. Stop it when the tests are done.
 */
export async function startTestServer({ env = {}, worker = false } = {}) {
  const installation = await startInstallation({
    PORT: "0",
    TAKTWERK_LOG_LEVEL: "error",
    TAKTWERK_PARALLEL_RUNS: worker ? "1" : "0",
    TAKTWERK_READY_THREADS: "0",
    TAKTWERK_SOLVER_THREADS: "1",
    ...env,
    DATABASE_URL: env.DATABASE_URL ?? (await createDatabaseUrl()),
  });
  return { ...installation, ...apiClient(installation.url) };
}
