import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { InputError } from "../common/inputError.js";
import { defaultDataFolder } from "./embedded/dataFolder.js";
import { openEmbeddedPostgres } from "./embedded/embeddedPostgres.js";
import { type Prisma, PrismaClient } from "./generated/client.js";
import { migrate } from "./migrate.js";
import { Notifications } from "./notifications.js";

/** `Database.prisma`, or a transaction of it. */
export type Client = Prisma.TransactionClient;

export interface DatabaseOptions {
  /** A Postgres server. Without it, the embedded one in `dataFolder` is started, or shared if it is running. */
  url?: string;
  dataFolder?: string;
  poolSize?: number;
  /** Applies no migrations, as a backup must not. */
  leaveTables?: boolean;
  /** Hears of lost connections, which mend themselves. */
  onError?: (error: Error) => void;
}

export interface Database {
  /** Holds the password: keep it out of logs. */
  url: string;
  prisma: PrismaClient;
  /** The connections that Prisma uses. */
  pool: pg.Pool;
  notifications: Notifications;
  /** How many SQL statements have gone through the pool. */
  statementCount(): number;
  close(): Promise<void>;
}

/** A new connection is a new Postgres process with cold caches, so a planner's pause for thought should not end one. */
const IDLE_MILLISECONDS = 600_000;

/** Connects, and brings the tables up to date. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { poolSize = 10, onError = () => {} } = options;
  const server = options.url
    ? { url: options.url, close: () => Promise.resolve() }
    : await openEmbeddedPostgres(options.dataFolder ?? defaultDataFolder(), onError);
  const connection = { connectionString: server.url, keepAlive: true, connectionTimeoutMillis: 30_000 };
  const { pool, statementCount } = createPool(
    { ...connection, max: poolSize, idleTimeoutMillis: IDLE_MILLISECONDS },
    onError,
  );
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // Edits of one scenario wait for each other, which can take longer than Prisma's few seconds.
    transactionOptions: { maxWait: 30_000, timeout: 120_000 },
  });
  const notifications = new Notifications(connection, onError);

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= notifications
      .close()
      .then(() => prisma.$disconnect())
      .then(() => pool.end())
      .finally(server.close));

  try {
    const client = await connect(pool);
    try {
      if (!options.leaveTables) await migrate(client);
    } finally {
      client.release(true);
    }
    await notifications.open();
  } catch (error) {
    await close();
    throw error;
  }
  return { url: server.url, prisma, pool, notifications, statementCount, close };
}

function createPool(config: pg.PoolConfig, onError: (error: Error) => void): Pick<Database, "pool" | "statementCount"> {
  // In any other time zone Prisma stores shifted times. A statement cannot be overridden by the URL, as `options` can.
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its type says
  const pool = new pg.Pool({ ...config, onConnect: (client) => client.query("SET timezone = 'UTC'") });
  let statements = 0;
  pool.on("error", onError);
  pool.on("connect", (client) => {
    // Without a listener, losing a connection that is in use would end the process. Its next query fails instead.
    client.on("error", () => {});
    const query = client.query.bind(client) as (...args: unknown[]) => unknown;
    client.query = ((...args: unknown[]) => {
      statements++;
      return query(...args);
    }) as typeof client.query;
  });
  return { pool, statementCount: () => statements };
}

async function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw InputError.of(
      "DATABASE_UNREACHABLE",
      `Cannot connect to the database: ${message || code}. Check DATABASE_URL and that its server runs, or unset it to use the embedded Postgres.`,
    );
  }
}
