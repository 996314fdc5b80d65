/** Fails if generating the code again changes it, which means that it was older than its schemas. */
import { execSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function generatedFiles() {
  const paths = readdirSync("src", { recursive: true }).filter((path) => /\bgenerated\b.*\.ts$/.test(path));
  return new Map(paths.map((path) => [join("src", path), readFileSync(join("src", path), "utf8")]));
}

const before = generatedFiles();
execSync("npm run --silent generate", { stdio: ["ignore", "ignore", "inherit"] });
const after = generatedFiles();
const stale = [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
for (const path of stale) console.error(`Stale: ${path}`);
console.log(stale.length > 0 ? "The code has now been generated again." : `${after.size} generated files are current.`);
process.exitCode = stale.length > 0 ? 1 : 0;
