import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { InputError } from "../common/inputError.js";
import { isPartName } from "../formats/isPartName.js";
import { expectWritable } from "./writeOutput.js";

/** The paths that a command reads, as far as they were given. */
export type Inputs = (string | undefined)[];

/** Call it before the work: the file can be written, and is none that the command reads. */
export function expectOutput(out: string, inputs: Inputs): void {
  expectWritable(out);
  expectNoInput(out, inputs);
}

/** What a command writes never holds all that it has read. An input may be a folder. */
export function expectNoInput(out: string, inputs: Inputs): void {
  if (!existsSync(out) || !statSync(out).isFile()) return;
  for (const input of inputs) {
    if (input === undefined || !existsSync(input)) continue;
    if (isSameFile(out, input))
      throw InputError.of("UNWRITABLE_FILE", `The output would overwrite ${input} itself. Give it another name.`);
    if (isPartOf(realpathSync(out), input))
      throw InputError.of(
        "UNWRITABLE_FILE",
        `The output would overwrite ${out}, a part of the input ${input}. Choose another place.`,
      );
  }
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statSync(a), statSync(b)];
  return first.ino === second.ino && first.dev === second.dev;
}

/** Results may be kept beside the tables of a folder, and be written again. */
function isPartOf(file: string, input: string): boolean {
  return statSync(input).isDirectory() && file.startsWith(join(realpathSync(input), sep)) && isPartName(basename(file));
}
