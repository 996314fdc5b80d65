/** Fails if schema.graphql would break a client of the released schema. Takes a git revision to compare with instead. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { CriticalityLevel, diff } from "@graphql-inspector/core";
import { buildSchema } from "graphql";

const FILE = "schema.graphql";
/** Names a release that has no tag. */
const RELEASED_COMMIT = ".ci/released-commit";

/** The output, or undefined if git fails. */
function git(...args) {
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8", maxBuffer: 2 ** 26 });
  return status === 0 ? stdout.trim() : undefined;
}

/** The last release, or before the first one the last commit on main that is not the state being checked. */
function releasedRevision() {
  const head = git("rev-parse", "HEAD");
  const edited = git("diff", "--quiet", "HEAD", "--", FILE) === undefined;
  const earlier = edited ? "HEAD" : "HEAD^";
  const release = git("describe", "--tags", "--abbrev=0", "--match", "v[0-9]*", earlier);
  const main = git("merge-base", "HEAD", "origin/main") ?? git("merge-base", "HEAD", "main") ?? head;
  return release ?? (main === head ? earlier : main);
}

async function keepsClientsOf(revision) {
  const released = git("show", `${revision}:./${FILE}`);
  if (released === undefined) {
    console.error(`The schema was NOT checked: git has no ${FILE} at ${revision}. Fetch the history and its tags.`);
    return false;
  }
  const changes = await diff(buildSchema(released), buildSchema(readFileSync(FILE, "utf8")));
  const breaking = changes.filter(({ criticality }) => criticality.level === CriticalityLevel.Breaking);
  for (const { message } of breaking) console.error(`Breaking: ${message}`);
  console.log(`${changes.length} changes to the schema since ${revision}, ${breaking.length} of them breaking.`);
  return breaking.length === 0;
}

const untagged = existsSync(RELEASED_COMMIT) ? [readFileSync(RELEASED_COMMIT, "utf8").trim()] : [];
for (const revision of process.argv[2] ? [process.argv[2]] : [...untagged, releasedRevision()]) {
  if (!(await keepsClientsOf(revision))) process.exitCode = 1;
}
