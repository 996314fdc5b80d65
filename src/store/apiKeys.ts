import { createHash, randomBytes } from "node:crypto";
import { z } from "zod";
import { faultsUnder } from "../common/faultsUnder.js";
import type { Path } from "../common/inputError.js";
import { fields, parseShape } from "../common/shapeFaults.js";
import { type ApiKey, Role } from "./generated/client.js";
import type { Database } from "./openDatabase.js";

/** Tells a key from a provider's token, and lets secret scanners find it. */
export const SECRET_START = "tw_";
const PREFIX_LENGTH = 11;

const newKey = fields({
  name: z
    .string()
    .trim()
    .min(1)
    .max(200)
    .regex(/^[^\p{Cc}\p{Surrogate}]*$/u, "The name holds a control or broken character. Give one line of plain text."),
  role: z.enum(Role),
  expiresAt: z
    .date()
    .refine((date) => date > new Date(), "This time has passed. Give a later one, or none.")
    .refine((date) => date.getUTCFullYear() <= 9999, "This time is after the year 9999. Give an earlier one, or none.")
    .nullish(),
});

/** `path` leads to `input` in what the caller has sent. */
export async function createApiKey(
  { prisma }: Database,
  input: z.input<typeof newKey>,
  path: Path = [],
): Promise<{ apiKey: ApiKey; secret: string }> {
  const secret = SECRET_START + randomBytes(32).toString("hex");
  const given = faultsUnder(path, () => parseShape(newKey, input));
  const data = { ...given, prefix: secret.slice(0, PREFIX_LENGTH), secretHash: hashSecret(secret) };
  return { apiKey: await prisma.apiKey.create({ data }), secret };
}

/** Revoking again changes nothing. */
export async function revokeApiKey({ prisma }: Database, id: string): Promise<ApiKey> {
  await prisma.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  return prisma.apiKey.findUniqueOrThrow({ where: { id } });
}

export type KeyGrant = Pick<ApiKey, "id" | "name" | "role" | "expiresAt" | "revokedAt">;

/** The key of each secret. Every request asks this or `hasApiKeys`, so both spare themselves Prisma's overhead. */
export async function findApiKeys({ pool }: Database, secrets: readonly string[]): Promise<(KeyGrant | undefined)[]> {
  const hashes = secrets.map(hashSecret);
  const { rows } = await pool.query<KeyGrant & { hash: string }>(
    `SELECT id, name, role, expires_at AS "expiresAt", revoked_at AS "revokedAt", secret_hash AS hash
     FROM api_keys WHERE secret_hash = ANY ($1)`,
    [[...new Set(hashes)]],
  );
  return hashes.map((hash) => rows.find((row) => row.hash === hash));
}

/** Revoked and expired ones count. */
export async function hasApiKeys({ pool }: Database): Promise<boolean> {
  return (await pool.query("SELECT FROM api_keys LIMIT 1")).rows.length > 0;
}

function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function keyState({ revokedAt, expiresAt }: KeyGrant): "active" | "revoked" | "expired" {
  if (revokedAt) return "revoked";
  return expiresAt && expiresAt <= new Date() ? "expired" : "active";
}
