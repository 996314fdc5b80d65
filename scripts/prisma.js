/** The Prisma CLI, for the commands that need no schema engine: it would download one, which closed networks refuse. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

const cli = createRequire(import.meta.url).resolve("prisma/build/index.js");
const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1", ...process.env };
process.exitCode = spawnSync(process.execPath, [cli, ...process.argv.slice(2)], { env, stdio: "inherit" }).status ?? 1;
