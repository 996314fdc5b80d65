/**
 * Every process that uses the embedded Postgres holds a lease: a connection with a shared advisory lock, which ends
 * with the process however that ends. Whoever gets the lock exclusively was the last user, and stops the server.
 */
import pg from "pg";
import { type Cluster, clusterUrl, stopCluster } from "./cluster.js";

const LEASE_LOCK = 0x74616b74;
const LOCK_TIMEOUT = "55P03";

/** Fails unless the server is up. */
export async function connectToCluster(cluster: Cluster): Promise<pg.Client> {
  const connectionString = clusterUrl(cluster, "postgres");
  if (!connectionString) throw new Error("Postgres is not running.");
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 }).on("error", () => {});
  await client.connect();
  return client;
}

/** Fails if the last user is stopping the server just now. */
export async function takeLease(cluster: Cluster): Promise<pg.Client> {
  const client = await connectToCluster(cluster);
  await client.query("SELECT pg_advisory_lock_shared($1)", [LEASE_LOCK]);
  return client;
}

/** Gives up the client's lease, if it has one, and stops the server if all others end within the given time. */
export async function stopIfUnused(cluster: Cluster, client: pg.Client, waitMilliseconds: number): Promise<void> {
  try {
    await client.query(`SET lock_timeout = ${waitMilliseconds}; SELECT pg_advisory_unlock_all()`);
    await client.query("SELECT pg_advisory_lock($1)", [LEASE_LOCK]);
    await stopCluster(cluster);
  } catch (error) {
    if ((error as pg.DatabaseError).code !== LOCK_TIMEOUT) throw error;
  } finally {
    await client.end();
  }
}
