import pg from "pg";
import { pino } from "pino";
import { expect, it, onTestFinished } from "vitest";
import { openQueue } from "../../src/jobs/queue.js";
import { workTasks } from "../../src/jobs/workTasks.js";
import { until } from "../support/solveRuns.js";
import { dropConnections, openTestDatabase } from "../support/testDatabase.js";

it("goes on when the database is away at its start, and just as a job ends", async () => {
  const database = await openTestDatabase();
  const url = new URL(database.url);
  const admin = new pg.Pool({ connectionString: new URL("/postgres" + url.search, url).href });
  const allow = (allowed) => admin.query(`ALTER DATABASE ${url.pathname.slice(1)} ALLOW_CONNECTIONS ${allowed}`);
  const goAway = () => allow(false).then(() => dropConnections(database.url));
  const messages = [];
  const log = pino({ level: "debug" }, { write: (line) => messages.push(JSON.parse(line).msg) });
  const queue = await openQueue({ database, log });
  const stop = new AbortController();
  await queue.query(
    "SELECT graphile_worker.add_job('cut', priority => 1), graphile_worker.add_job('last', priority => 2)",
  );

  await goAway();
  let done = false;
  const work = workTasks({ queue, log }, { cut: goAway, last: () => void (done = true) }, 1, stop.signal);
  onTestFinished(async () => {
    stop.abort();
    await work;
    await Promise.all([queue.end(), admin.end(), database.close()]);
  });
  for (const trouble of ["Failed to acquire job", "Failed to complete jobs"]) {
    await until(() => messages.some((message) => message.startsWith(trouble)));
    expect(done).toBe(false);
    await allow(true);
  }
  await until(() => done);
});
