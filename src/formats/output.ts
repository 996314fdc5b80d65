import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import type { Warning } from "./warning.js";

/** One file of an export. */
export interface OutputFile {
  name: string;
  content: string | Uint8Array;
}

/** A fixed date, so that the same files give the same bytes. */
const PACKED_ON = new Date(2000, 0, 1);

export function toZip(files: OutputFile[]): Promise<Buffer> {
  const zip = new ZipFile();
  for (const { name, content } of files)
    zip.addBuffer(Buffer.from(content), name, { mtime: PACKED_ON, forceDosTimestamp: true });
  zip.end();
  return buffer(zip.outputStream);
}

/** One file, or several. */
export type Content = OutputFile["content"] | OutputFile[];

export interface Exported {
  content: Content;
  /** What the format cannot hold. */
  warnings: Warning[];
}

export function toJson(document: object): string {
  return `${JSON.stringify(document, undefined, 2)}\n`;
}
