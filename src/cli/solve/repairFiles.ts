/** `--repairs-out`: the scenario with each repair, as repair-1.json, repair-2.json and so on. */
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { expectNoInput, type Inputs } from "../expectOutput.js";
import { expectWritable, makeFolder, writeOutputs } from "../writeOutput.js";

const repairPath = (folder: string, index: number): string => join(folder, `repair-${index + 1}.json`);

/** A repaired scenario may have a conflict of its own, and its repairs must not take its place. */
export function expectRepairsFolder(folder: string, inputs: Inputs): void {
  if (!existsSync(folder)) return expectWritable(resolve(folder));
  expectWritable(repairPath(folder, 0));
  const older = readdirSync(folder).filter((name) => /^repair-\d+\.json$/.test(name));
  for (const name of older) expectNoInput(join(folder, name), inputs);
}

/** Returns the paths that it wrote. */
export async function writeRepairs(folder: string, scenarios: string[]): Promise<string[]> {
  const outputs = scenarios.map((content, index) => ({ path: repairPath(folder, index), content }));
  makeFolder(folder);
  await writeOutputs(outputs);
  return outputs.map(({ path }) => path);
}
