/**
 * Installs the package in an empty folder, and uses it as its users would: the library with its types, solve, serve
 * and demo. By default it packs what is built in dist. Give a tarball or a git URL to check that instead.
 */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const NOBODY = 65534;
const root = fileURLToPath(new URL("..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "taktwerk-package-"));
const taktwerk = join(folder, "node_modules/.bin/taktwerk");
const example = "node_modules/taktwerk/examples/region.json";

const LIBRARY_USER = `
import { parseScenario, type ScenarioDocument } from "taktwerk";
import example from "./${example}" with { type: "json" };

const document: ScenarioDocument = parseScenario(example);
// @ts-expect-error -- The types are real ones.
document.nonsense;
console.log(document.lines.length);
`;

function run(command, args, options = {}) {
  return execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"], ...options });
}

function pack() {
  return join(folder, run("npm", ["pack", "--silent", "--ignore-scripts", root]).trim().split("\n").at(-1));
}

function install(source) {
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source]);
  const modules = join(folder, "node_modules");
  const bytes = readdirSync(modules, { recursive: true }).reduce(
    (total, path) => total + lstatSync(join(modules, path)).size,
    0,
  );
  console.log(`Installed: ${Math.round(bytes / 1e6)} MB`);
}

function checkLibrary() {
  writeFileSync(join(folder, "user.ts"), LIBRARY_USER);
  const flags = ["--strict", "--module", "nodenext", "--resolveJsonModule", "--skipLibCheck", "user.ts"];
  run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...flags]);
  assert.ok(Number(run(process.execPath, ["user.js"])) > 0);
  console.log("The library imports with its types");
}

/** Starts a server, waits for the line that shows its address, lets `use` use it, and stops it. */
async function withServer(command, options, use) {
  const child = spawn(taktwerk, [command], { ...options, stdio: ["ignore", "pipe", "inherit"], timeout: 120_000 });
  const exited = once(child, "exit");
  let output = "";
  try {
    for await (const line of createInterface(child.stdout)) {
      output += `${line}\n`;
      const url = /(http:\S+)\/graphql/.exec(line)?.[1];
      if (url) return await use(url, output, child.stdout.resume());
    }
    assert.fail(`"taktwerk ${command}" ended early:\n${output}`);
  } finally {
    child.kill("SIGTERM");
    assert.deepEqual(await exited, [0, null]);
  }
}

async function checkCommands(name, user) {
  const home = join(folder, name);
  mkdirSync(home);
  chmodSync(home, 0o777);
  const options = {
    cwd: folder,
    ...user,
    env: { PATH: process.env.PATH, HOME: home, PORT: "0", TAKTWERK_DATA_DIR: join(home, "data") },
  };

  const { outcome } = JSON.parse(run(taktwerk, ["solve", example, "--gap", "0.5", "--json"], options));
  assert.match(outcome, /^(OPTIMAL|FEASIBLE)$/);
  await withServer("demo", options, (_, output) => assert.match(output, /Found a timetable/));
  await withServer("serve", options, async (url) => {
    const body = JSON.stringify({ query: "{ solveRuns { nodes { status } } }" });
    const answer = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    assert.deepEqual(await answer.json(), { data: { solveRuns: { nodes: [{ status: "COMPLETED" }] } } });
    for (const path of ["/", "/graphql", "/graphiql/main.js"]) {
      assert.equal((await fetch(url + path, { headers: { accept: "text/html" } })).status, 200, path);
    }
  });
  console.log(`solve, demo and serve work as ${name}`);
}

try {
  chmodSync(folder, 0o755);
  install(process.argv[2] ?? pack());
  checkLibrary();
  const users = process.getuid?.() === 0 ? { root: {}, nobody: { uid: NOBODY, gid: NOBODY } } : { user: {} };
  for (const [name, user] of Object.entries(users)) await checkCommands(name, user);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
