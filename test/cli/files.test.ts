/** What all commands promise about the files that they read and write. */
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, it } from "vitest";
import { drawingOf } from "../support/outsideFiles.js";
import { scratchFolder } from "../support/taktwerk.js";
import { taktwerkHere } from "./taktwerkHere.js";

const drawing = JSON.stringify(drawingOf([{ name: "1", route: "A 0 10 B" }]));

/** A folder with a drawing, its timetable, its tables and a repair. */
async function workspace() {
  const cwd = scratchFolder();
  const at = (name) => join(cwd, name);
  const run = (line) => taktwerkHere(line.split(" "), { cwd });
  writeFileSync(at("drawing.json"), drawing);
  await run("convert drawing.json --to timetable --out times.json");
  await run("convert drawing.json --to scenario-csv --out tables/");
  copyFileSync(at("drawing.json"), at("repair-2.json"));
  const contents = () =>
    readdirSync(cwd, { recursive: true }).map((name) => [
      name,
      statSync(at(name)).isFile() && readFileSync(at(name), "utf8"),
    ]);
  return { at, run, contents };
}

it.each([
  ["convert drawing.json --to scenario --out ./drawing.json", "would overwrite drawing.json"],
  ["convert drawing.json --timetable times.json --to railml --out times.json", "would overwrite times.json"],
  ["convert drawing.json --to scenario --out new.json --report new.json", "the same file"],
  ["convert tables --to scenario --out tables/demand.csv", "a part of the input tables"],
  ["convert tables --to scenario-csv --out tables", "a part of the input tables"],
  ["render netgraph drawing.json --out ./drawing.json", "would overwrite drawing.json"],
  ["render netgraph drawing.json --timetable times.json --out times.json", "would overwrite times.json"],
  ["aggregate drawing.json --out drawing.json", "would overwrite drawing.json"],
  ["expand drawing.json --timetable times.json --out times.json", "would overwrite times.json"],
  ["solve repair-2.json --repairs-out .", "would overwrite repair-2.json"],
])("%s is refused and changes nothing", async (line, words) => {
  const { run, contents } = await workspace();
  const before = contents();
  expect(await run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  expect(contents()).toEqual(before);
});

it("a result beside the tables can be written again, and stays private", async () => {
  const { at, run } = await workspace();
  writeFileSync(at("tables/scenario.json"), "older");
  chmodSync(at("tables/scenario.json"), 0o600);
  expect((await run("convert tables --to scenario --out tables/scenario.json")).code).toBe(0);
  expect(statSync(at("tables/scenario.json")).mode & 0o777).toBe(0o600);
});

it("a folder gets all of its files or none", async () => {
  const { at, run } = await workspace();
  mkdirSync(at("new/calls.csv"), { recursive: true });
  expect((await run("convert drawing.json --to scenario-csv --out new")).code).toBe(2);
  expect(readdirSync(at("new"))).toEqual(["calls.csv"]);
});

it("an older table that is left in a folder is named", async () => {
  const { at, run } = await workspace();
  mkdirSync(at("new"));
  for (const name of ["Net - hubs.csv", "notes.txt"]) writeFileSync(at(`new/${name}`), "older");
  const { stderr } = await run("convert drawing.json --to scenario-csv --out new");
  expect(stderr).toContain("new still holds Net - hubs.csv, which");
});

it.each(["evaluate pipe", "convert pipe --to pesplib --out network.txt"])("%s reads the pipe once", async (line) => {
  const { at, run } = await workspace();
  execFileSync("mkfifo", [at("pipe")]);
  const [{ code }] = await Promise.all([run(line), writeFile(at("pipe"), drawing)]);
  expect(code).toBe(0);
});

it.each([
  ["convert drawing.json --to scenario --out new.json --period 0", { path: ["--period"] }],
  ["convert drawing.json --to railml --out new.xml --service-hours 9-8", { path: ["--service-hours"] }],
  ["convert drawing.json --to railml --out new.xml --from-date 1.2.27", { path: ["--from-date"] }],
  [
    "solve drawing.json --time-limit soon",
    { code: "INVALID_OPTIONS", message: expect.stringContaining("--time-limit") },
  ],
])("%s names its flag, also in JSON", async (line, fault) => {
  const { code, stdout } = await (await workspace()).run(`${line} --json`);
  expect([code, JSON.parse(stdout)]).toMatchObject([2, { errors: [fault] }]);
});
