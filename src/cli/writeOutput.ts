import { accessSync, constants, existsSync, statSync } from "node:fs";
import { realpath, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "../common/inputError.js";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist. Create the folder",
  ENOTDIR: "a part of its path is not a folder. Check the path",
  EISDIR: "it is a folder. Give the name of a file",
  EACCES: "permission is denied. Choose another place",
  EROFS: "the disk is read-only. Choose another place",
  ENOSPC: "the disk is full. Make room",
};

export function cannotWrite(path: string, { code = "unknown" }: { code?: string }): InputError {
  return InputError.of(
    "UNWRITABLE_FILE",
    `Cannot write ${path}: ${CAUSES[code] ?? `error ${code}. Choose another place`}.`,
  );
}

/** Call it before long work, so that a mistyped --out does not cost the result. */
export function expectWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || path.endsWith("/")) throw Object.assign(new Error(), { code: "EISDIR" });
    accessSync(existing ? path : dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error as NodeJS.ErrnoException);
  }
}

/** Also refuses to overwrite the file that a command reads: what it writes never holds all of that. */
export function expectOutput(out: string, input: string): void {
  expectWritable(out);
  if (!existsSync(input)) return;
  const [target, source] = [statSync(out, { throwIfNoEntry: false }), statSync(input)];
  if (target?.isFile() && target.ino === source.ino && target.dev === source.dev) {
    throw InputError.of("UNWRITABLE_FILE", `The output would overwrite ${input} itself. Give it another name.`);
  }
}

/** Writes a whole file or none: a failure leaves an older file as it was. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  expectWritable(path);
  const isDevice = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${process.pid}.part`;
  try {
    if (isDevice) return await writeFile(path, content);
    await writeFile(draft, content);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw cannotWrite(path, error as NodeJS.ErrnoException);
  }
}
