/** Webhooks as Standard Webhooks has them (standardwebhooks.com), queued in the transaction of what they tell of. */
import { createHash, createHmac, randomUUID } from "node:crypto";
import type { TaskList } from "graphile-worker";
import { globalId } from "../common/globalId.js";
import { VERSION } from "../common/packageInfo.js";
import type { Client } from "../store/openDatabase.js";
import { webhookDeliveries } from "./metrics.js";
import type { JobServices, Run } from "./run.js";
import type { JobSettings } from "./settings.js";

export const WEBHOOK_TASK_PREFIX = "webhook:";
/** The queue waits e^n seconds after the nth failure, six hours at the most: about three days in all. */
const MOST_ATTEMPTS = 21;
const TIMEOUT_MILLISECONDS = 5000;

interface Delivery {
  id: string;
  body: string;
}

export function announceEndedRuns(client: Client, settings: JobSettings, runs: Run[]): Promise<void> {
  const news = runs.map((run) => ({
    solveRunId: globalId("SolveRun", run.id),
    scenarioId: globalId("Scenario", run.scenarioId),
    scenarioRevision: run.scenarioRevision,
    sweepId: run.sweepId && globalId("Sweep", run.sweepId),
    timetableId: run.timetableId && globalId("Timetable", run.timetableId),
    status: run.status,
    outcome: run.outcome,
    objectiveMinutes: run.objectiveMinutes,
    failureReason: run.failureReason,
    author: run.author,
  }));
  return announce(client, settings, "solveRun.ended", news);
}

export function announcePublication(
  client: Client,
  settings: JobSettings,
  { scenarioId, timetableId, author }: { scenarioId: string; timetableId: string; author: string },
): Promise<void> {
  const ids = { timetableId: globalId("Timetable", timetableId), scenarioId: globalId("Scenario", scenarioId) };
  return announce(client, settings, "timetable.published", [{ ...ids, author }]);
}

/** A task for each address. A job names its task and no address, so nothing in the database can aim a request. */
export function webhookTasks({ jobSettings: { webhookUrls, webhookKey }, log }: JobServices): TaskList {
  const tasks: TaskList = {};
  if (!webhookKey) return tasks;
  for (const url of webhookUrls) {
    tasks[taskOf(url)] = async (delivery, { job }) => {
      const failure = await deliver(url, webhookKey, delivery as Delivery);
      webhookDeliveries.inc({ result: failure ? "failure" : "success" });
      // The rest of the address may be a secret.
      const { origin } = new URL(url);
      if (failure) throw new Error(`The webhook to ${origin} failed: ${failure}`);
      log.debug({ origin, attempt: job.attempts }, "Delivered a webhook");
    };
  }
  return tasks;
}

async function announce(client: Client, { webhookUrls }: JobSettings, type: string, news: object[]): Promise<void> {
  if (webhookUrls.length === 0) return;
  const timestamp = new Date().toISOString();
  const deliveries = news.map((data): Delivery => ({
    id: randomUUID(),
    body: JSON.stringify({ type, timestamp, data }),
  }));
  await client.$executeRaw`
    SELECT graphile_worker.add_job(task, delivery, max_attempts => ${MOST_ATTEMPTS}::int)
    FROM unnest(${[...new Set(webhookUrls)].map(taskOf)}::text[]) AS task,
      json_array_elements(${JSON.stringify(deliveries)}::json) AS delivery`;
}

function taskOf(url: string): string {
  return WEBHOOK_TASK_PREFIX + createHash("sha256").update(url).digest("hex").slice(0, 32);
}

/** Gives the reason if it fails. */
async function deliver(url: string, key: Buffer, { id, body }: Delivery): Promise<string | undefined> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": `taktwerk/${VERSION}`,
        "webhook-id": id,
        "webhook-timestamp": timestamp,
        "webhook-signature": `v1,${signature}`,
      },
      body,
      // A redirect would lead to an address that the settings do not name.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
    });
    await response.body?.cancel();
    return response.ok ? undefined : `status ${response.status}`;
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    return cause?.code ?? name;
  }
}
