/** A file, a folder, a zip or bytes, seen alike: as a list of files that can be streamed. */
import { InputError } from "../../common/inputError.js";
import { listOf, type Warning } from "../warning.js";

/** Plain data, so that it can be sent to another thread. `name` stands for it in messages. */
export type Source = { path: string; name?: string } | { bytes: Uint8Array; name?: string };

/** A file before anything is known about its text. */
export interface StoredFile {
  /** In a folder or a zip, the path inside it, with forward slashes. */
  name: string;
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

export interface InputFile extends StoredFile {
  /** The encoding that the user named, for text that does not mark its own. */
  textEncoding?: string;
  /** The list of its input. */
  warnings: Warning[];
}

export interface Input {
  name: string;
  kind: "file" | "folder" | "zip";
  /** The file itself, or those in the folder or the zip, without hidden ones. */
  files: InputFile[];
  /** Readers add to it. */
  warnings: Warning[];
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The file with this name in any letter case, also in an inner folder. Of several, the outermost one counts. */
export function findFile(input: Input, name: string): InputFile | undefined {
  const depth = (file: InputFile): number => file.name.split("/").length;
  const named = input.files.filter((file) => baseName(file.name).toLowerCase() === name.toLowerCase());
  const outermost = named.filter((file) => named.every((other) => depth(file) <= depth(other)));
  if (outermost.length <= 1) return outermost[0];
  const message = `${input.name} holds ${name} more than once: ${listOf(outermost.map((file) => file.name))}. Keep one.`;
  throw InputError.of("AMBIGUOUS_FILE", message);
}

export function requireFile(input: Input, name: string): InputFile {
  const file = findFile(input, name);
  if (!file)
    throw InputError.of("MISSING_FILE", `${input.name} has no ${name}. Add it, or check that this is the right input.`);
  return file;
}

/** The one file of an input, which may be alone in a zip or a folder. */
export function onlyFile(input: Input): InputFile {
  if (input.files.length === 1) return input.files[0];
  throw InputError.of(
    "WRONG_FORMAT",
    `${input.name} is a ${input.kind} of ${input.files.length} files. Give one file.`,
  );
}

export async function firstChunk(file: StoredFile): Promise<Buffer> {
  for await (const chunk of file.chunks()) return Buffer.from(chunk);
  return Buffer.alloc(0);
}
