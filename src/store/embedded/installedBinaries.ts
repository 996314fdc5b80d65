/** Finds a Postgres that the machine has, such as Debian's or conda-forge's build. */
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { type Account, canEnter } from "./account.js";

/** That of the packaged Postgres. A data folder opens only with the major version that made it, in any build. */
export const MAJOR_VERSION = 18;
/** Debian and Ubuntu keep the server's programs off the PATH. */
const DEBIAN_FOLDER = `/usr/lib/postgresql/${MAJOR_VERSION}/bin`;
const SUFFIX = process.platform === "win32" ? ".exe" : "";
const ANSWER_MILLISECONDS = 10_000;

/** The first of the folders with a Postgres of the right version that the account can run. */
export function installedBinaries(
  account: Account | undefined,
  folders: string[] = [...(process.env.PATH ?? "").split(delimiter), DEBIAN_FOLDER],
): string | undefined {
  return folders
    .map((folder) => join(folder, `postgres${SUFFIX}`))
    .filter((server) => isAbsolute(server) && existsSync(server))
    .map((server) => dirname(realpathSync(server)))
    .find((folder) => isComplete(folder) && majorVersionIn(folder, account) === MAJOR_VERSION);
}

function isComplete(folder: string): boolean {
  return ["initdb", "pg_ctl"].every((program) => existsSync(join(folder, program + SUFFIX)));
}

function majorVersionIn(folder: string, account: Account | undefined): number | undefined {
  if (account && !canEnter(account, folder)) return undefined;
  const { status, stdout } = spawnSync(join(folder, "postgres"), ["--version"], {
    ...account,
    env: programEnvironment(),
    encoding: "utf8",
    timeout: ANSWER_MILLISECONDS,
    windowsHide: true,
  });
  return status === 0 ? Number(/\(PostgreSQL\) (\d+)\./.exec(stdout)?.[1]) : undefined;
}

/** Postgres's programs get none of the user's PG* settings, and speak English. */
export function programEnvironment(): NodeJS.ProcessEnv {
  const { PATH, SystemRoot } = process.env;
  return { PATH, SystemRoot, LC_ALL: "C" };
}
