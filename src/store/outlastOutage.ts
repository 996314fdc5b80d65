import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "./openDatabase.js";

const RETRY_MILLISECONDS = 250;
/** Failures while the database answers. More than a few are a fault, and no stale connection or deadlock. */
const MOST_FAILURES = 5;

/** Tries `work` again for as long as the database is away, unless it is closed meanwhile. */
export async function outlastOutage<Result>({ pool }: Database, work: () => Promise<Result>): Promise<Result> {
  for (let failures = 0; ; await sleep(RETRY_MILLISECONDS)) {
    try {
      return await work();
    } catch (error) {
      const reachable = await pool.query("SELECT 1").then(
        () => true,
        () => false,
      );
      if (pool.ending || (reachable && ++failures >= MOST_FAILURES)) throw error;
    }
  }
}
