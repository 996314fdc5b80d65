import { setTimeout as sleep } from "node:timers/promises";
import { notify } from "../store/notifications.js";
import type { Client } from "../store/openDatabase.js";
import { idsOf, runTransaction } from "./changeStatus.js";
import { endCancelled } from "./interruptRuns.js";
import { ACTIVE, AS_RUN, type JobServices, type Run, TOPICS } from "./run.js";

/** How long a worker has to save its last timetable and end the run itself. */
const GRACE_MILLISECONDS = 600;
const POLL_MILLISECONDS = 25;

/** Ends those of the runs that are queued or running. When this returns they have ended, whatever their workers do. */
export async function cancelRuns(services: JobServices, which: { id: string } | { sweepId: string }): Promise<void> {
  const { solveRun } = services.database.prisma;
  const active = idsOf(await solveRun.findMany({ where: { ...which, status: { in: ACTIVE } }, select: { id: true } }));

  const running = await runTransaction(services, async (transaction) => {
    const { client } = transaction;
    const runs = await lockActive(client, active);
    const ids = idsOf(runs.filter(({ status }) => status === "RUNNING"));
    await client.solveRun.updateMany({ where: { id: { in: ids } }, data: { cancelRequestedAt: new Date() } });
    for (const id of ids) await notify(client, TOPICS.cancel(id));
    await endCancelled(
      transaction,
      runs.filter(({ status }) => status === "QUEUED"),
    );
    return ids;
  });
  if (running.length === 0) return;

  for (const deadline = performance.now() + GRACE_MILLISECONDS; performance.now() < deadline;) {
    await sleep(POLL_MILLISECONDS);
    if ((await solveRun.count({ where: { id: { in: running }, status: { in: ACTIVE } } })) === 0) return;
  }
  await runTransaction(services, async (transaction) =>
    endCancelled(transaction, await lockActive(transaction.client, running)),
  );
}

async function lockActive(client: Client, ids: string[]): Promise<Run[]> {
  await client.$executeRaw`SELECT FROM solve_runs WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
  return client.solveRun.findMany({ where: { id: { in: ids }, status: { in: ACTIVE } }, ...AS_RUN });
}
