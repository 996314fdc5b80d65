/** A notification only says "look again" about a topic. What happened is in the tables, so a lost one loses nothing. */
import { EventEmitter } from "node:events";
import pg from "pg";
import type { Client } from "./openDatabase.js";

const CHANNEL = "taktwerk";
const RECONNECT_MILLISECONDS = 250;
/** A connection that died without a word shows only when it is used. */
const PROBE_MILLISECONDS = 10_000;

/** Tells the topic's listeners in every process. Inside a transaction, they hear of it when that commits. */
export async function notify(client: Client, topic: string): Promise<void> {
  await client.$executeRaw`SELECT pg_notify(${CHANNEL}, ${topic})`;
}

/** One listening connection for all topics, which comes back by itself when it is lost. */
export class Notifications {
  private readonly topics = new EventEmitter().setMaxListeners(0);
  private client?: pg.Client;
  private timer?: NodeJS.Timeout;
  private closed = false;

  constructor(
    private readonly connection: pg.ClientConfig,
    private readonly onError: (error: Error) => void,
  ) {}

  /** Calls back on each notification, and after each reconnection, since some may have been missed. Returns "stop". */
  listen(topic: string, listener: () => void): () => void {
    this.topics.on(topic, listener);
    return () => this.topics.off(topic, listener);
  }

  async open(): Promise<void> {
    const client = new pg.Client({ ...this.connection, query_timeout: PROBE_MILLISECONDS });
    const lost = (error: Error): void => {
      if (this.client !== client) return;
      this.onError(error);
      void this.disconnect();
      this.reconnectSoon();
    };
    client.on("error", lost).on("notification", ({ payload = "" }) => this.topics.emit(payload));
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
    } catch (error) {
      await client.end();
      throw error;
    }
    if (this.closed) return client.end();
    this.client = client;
    this.timer = setInterval(() => void client.query(`LISTEN ${CHANNEL}`).catch(lost), PROBE_MILLISECONDS);
    for (const topic of this.topics.eventNames()) this.topics.emit(topic);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.disconnect();
  }

  private async disconnect(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.timer);
    await client?.end();
  }

  private reconnectSoon(): void {
    if (this.closed) return;
    this.timer = setTimeout(() => void this.open().catch(() => this.reconnectSoon()), RECONNECT_MILLISECONDS);
  }
}
