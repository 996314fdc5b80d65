/** Postgres refuses to run as root, so root runs it under another account. */
import { existsSync, lchownSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Account {
  uid: number;
  gid: number;
}

export const NOBODY: Account = { uid: 65534, gid: 65534 };

/** For root, the first ordinary user who owns one of the folders, or else `nobody`. Other users run it themselves. */
export function accountFor(folders: string[]): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owners = folders.filter((folder) => existsSync(folder)).map((folder) => statSync(folder));
  const { uid, gid } = owners.find((owner) => owner.uid !== 0) ?? NOBODY;
  return { uid, gid };
}

/** Whether the account may pass through the folder and all folders above it. */
export function canEnter(account: Account, folder: string): boolean {
  const path = realpathSync(folder);
  const { uid, gid, mode } = statSync(path);
  const searchBit = uid === account.uid ? 0o100 : gid === account.gid ? 0o010 : 0o001;
  return (mode & searchBit) !== 0 && (dirname(path) === path || canEnter(account, dirname(path)));
}

/** Makes the account the owner of a folder and its content, unless it owns the folder already. */
export function handOver(account: Account | undefined, folder: string): void {
  if (!account || statSync(folder).uid === account.uid) return;
  for (const name of [...readdirSync(folder, { recursive: true, encoding: "utf8" }), "."]) {
    lchownSync(join(folder, name), account.uid, account.gid);
  }
}
