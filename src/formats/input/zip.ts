import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { InputError } from "../../common/inputError.js";
import type { StoredFile } from "./input.js";
import { expectFileCount } from "./limits.js";

/** A zip starts with its first file, or if it has none with its end. */
export function isZip(start: Buffer): boolean {
  return ["PK\x03\x04", "PK\x05\x06"].includes(start.toString("latin1", 0, 4));
}

/** Lists a zip without unpacking it. A file that unpacks to more than its stated size fails while it is read. */
export async function openZip(name: string, content: string | Buffer): Promise<{ files: StoredFile[]; close(): void }> {
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    const options = { lazyEntries: true, autoClose: false };
    const opened = (error: Error | null, file: yauzl.ZipFile): void =>
      error ? reject(damaged(name, error)) : resolve(file);
    if (typeof content === "string") yauzl.open(content, options, opened);
    else yauzl.fromBuffer(content, options, opened);
  });
  try {
    expectFileCount(name, zip.entryCount);
    const entries = (await listEntries(name, zip)).filter((entry) => !entry.fileName.endsWith("/"));
    if (entries.some((entry) => entry.isEncrypted())) {
      throw InputError.of("UNREADABLE_FILE", `${name} is protected by a password. Pack it again without one.`);
    }
    const files = entries.map((entry) => ({
      name: entry.fileName,
      size: entry.uncompressedSize,
      chunks: () => unpack(name, zip, entry),
    }));
    return { files, close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw error;
  }
}

function listEntries(name: string, zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: yauzl.Entry[] = [];
    zip.on("entry", (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on("end", () => resolve(entries)).on("error", (error) => reject(damaged(name, error)));
    zip.readEntry();
  });
}

async function* unpack(name: string, zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Uint8Array> {
  try {
    let checksum = 0;
    for await (const chunk of (await promisify(zip.openReadStream.bind(zip))(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`wrong checksum of ${entry.fileName}`);
  } catch (error) {
    throw damaged(name, error);
  }
}

function damaged(name: string, error: unknown): InputError {
  const message = `${name} is a zip file that is cut off or damaged (${(error as Error).message}). Copy or pack it again.`;
  return InputError.of("DAMAGED_FILE", message);
}
