/** The work of `taktwerk key`. It goes to the database directly, so it needs no key itself. */
import { z } from "zod";
import { InputError } from "../common/inputError.js";
import { createApiKey, keyState, revokeApiKey } from "../store/apiKeys.js";
import type { Role } from "../store/generated/client.js";
import { withDatabase } from "./settings.js";
import { textTable } from "./textTable.js";

/** The secret alone goes to standard output, for scripts. */
export async function createKey(name: string, role: Role, expires: string | undefined): Promise<void> {
  const expiresAt = expires === undefined ? undefined : parseDate(expires);
  const { apiKey, secret } = await withDatabase((database) => createApiKey(database, { name, role, expiresAt }));
  console.log(secret);
  console.error(`This is the ${role.toLowerCase()} key of "${apiKey.name}". Keep it now: it cannot be shown again.`);
  console.error('Send it as "Authorization: Bearer KEY".');
}

export async function listKeys(): Promise<void> {
  const keys = await withDatabase(({ prisma }) => prisma.apiKey.findMany({ orderBy: { id: "asc" } }));
  if (keys.length === 0) return console.error('There are no keys. Make one with "taktwerk key create".');
  const day = (date: Date | null): string => date?.toISOString().slice(0, 10) ?? "never";
  const rows = keys.map((key) => [
    key.prefix,
    key.role.toLowerCase(),
    keyState(key),
    day(key.createdAt),
    day(key.expiresAt),
    key.name,
  ]);
  console.log(textTable(["PREFIX", "ROLE", "STATE", "CREATED", "EXPIRES", "NAME"], rows).join("\n"));
}

export function revokeKey(wanted: string): Promise<void> {
  return withDatabase(async (database) => {
    const keys = await database.prisma.apiKey.findMany({
      where: { OR: [{ prefix: wanted }, { name: wanted, revokedAt: null }] },
    });
    if (keys.length !== 1) {
      const found = keys.length === 0 ? "No key that can be revoked has" : `${keys.length} keys have`;
      throw InputError.of("NOT_FOUND", `${found} this prefix or name. Give a prefix that "taktwerk key list" shows.`);
    }
    const { prefix, name } = await revokeApiKey(database, keys[0].id);
    console.error(`The key ${prefix} of "${name}" is revoked.`);
  });
}

function parseDate(text: string): Date {
  if (z.union([z.iso.date(), z.iso.datetime({ offset: true })]).safeParse(text).success) return new Date(text);
  const message = `--expires is "${text}". Give a date such as 2035-01-01, or a time such as 2035-01-01T12:00:00+01:00.`;
  throw InputError.of("INVALID_VALUE", message);
}
