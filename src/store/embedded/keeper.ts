/**
 * A process that outlives a user of the embedded Postgres. Its input closes when that user dies, even by `kill -9`,
 * and it then stops the server unless somebody else uses it. Until then it loads nothing, to stay small.
 */
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import type { Cluster } from "./cluster.js";

/** How long the server may take to notice that the user is gone, or to appear if the user had just started it. */
const GRACE_MILLISECONDS = 2000;
const MOST_ATTEMPTS = 300;
const STILL_STARTING = "57P03";

process.title = "taktwerk-keeper";
const cluster = JSON.parse(process.argv[2]) as Cluster;
await once(process.stdin.resume(), "close");

const { connectToCluster, stopIfUnused } = await import("./lease.js");
for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
  try {
    await stopIfUnused(cluster, await connectToCluster(cluster), GRACE_MILLISECONDS);
    break;
  } catch (error) {
    const isStarting = (error as NodeJS.ErrnoException).code === STILL_STARTING;
    if (attempt > 0 && !isStarting) break;
    await setTimeout(GRACE_MILLISECONDS);
  }
}
