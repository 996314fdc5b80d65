import type { Database } from "./openDatabase.js";
import { outlastOutage } from "./outlastOutage.js";

/**
 * Follows numbered rows live. `readMore` keeps its own cursor and gives the next rows, none when there are none yet,
 * or `undefined` when there will be no more. It is called only when the consumer has taken all earlier rows, so a slow
 * consumer holds one batch. While the database is away, this waits. `return()` ends it at once, also while it waits.
 */
export function follow<Row>(
  database: Database,
  topic: string,
  readMore: () => Promise<Row[] | undefined>,
): AsyncIterableIterator<Row> {
  let ended = false;
  let notified = false;
  let wake = (): void => {};

  async function* rows(): AsyncGenerator<Row> {
    const stopListening = database.notifications.listen(topic, () => {
      notified = true;
      wake();
    });
    try {
      while (!ended) {
        notified = false;
        const batch = await outlastOutage(database, async () => (ended ? undefined : readMore()));
        if (!batch) return;
        yield* batch;
        if (batch.length === 0 && !notified && !ended) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      stopListening();
    }
  }

  const generator = rows();
  return {
    next: () => generator.next(),
    return() {
      ended = true;
      wake();
      return generator.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
