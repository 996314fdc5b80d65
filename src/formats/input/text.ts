/** Bytes to text. A byte-order mark decides, then the user's choice, then what XML declares, then the bytes. */
import { isAscii } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "../../common/inputError.js";
import { firstChunk, type InputFile } from "./input.js";
import { expectSize, LIMITS } from "./limits.js";

interface Decoder {
  write(chunk: Buffer): string;
  end(): string | undefined;
}

const BYTE_ORDER_MARKS = Object.entries({
  efbbbf: "utf-8",
  fffe0000: "utf-32le",
  "0000feff": "utf-32be",
  fffe: "utf-16le",
  feff: "utf-16be",
});
const FOREIGN_FILES = Object.entries({
  "1f8b": "a gzip archive. Unpack it, or give a zip",
  "377abcaf": "a 7z archive. Unpack it, or give a zip",
  d0cf11e0: "an old or password-protected Office file. Save it as xlsx without a password",
  "25504446": "a PDF file. Give the data that it was made from",
});
const BINARY = "a binary file, not text. Check that it is the right file";
const LEGACY_ENCODING = "windows-1252";

/** The text piece by piece, without a byte-order mark, and with every line end as `\n`. */
export async function* streamText(file: InputFile): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let afterReturn = false;
  const tidy = (text: string): string => {
    if (text.includes("\0")) throw notText(file, BINARY);
    const rest = afterReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text !== "") afterReturn = text.endsWith("\r");
    return rest.includes("\r") ? rest.replace(/\r\n?/g, "\n") : rest;
  };
  for await (const chunk of file.chunks()) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    decoder ??= chooseDecoder(file, bytes);
    yield tidy(decoder.write(bytes));
  }
  yield tidy(decoder?.end() ?? "");
}

export async function readText(file: InputFile): Promise<string> {
  expectSize(file.name, file.size, LIMITS.wholeFileBytes);
  let text = "";
  for await (const piece of streamText(file)) text += piece;
  return text;
}

/** The first few thousand characters, by which a format is recognised. A file that is not text has none. */
export async function peekText(file: InputFile): Promise<string> {
  const start = await firstChunk(file);
  const text = iconv.decode(start, markedEncoding(start) ?? "utf-8");
  return text.includes("\0") ? "" : text.replace(/\r\n?/g, "\n");
}

function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows in the zero halves of its first two characters.
  if (/^((?!00)..00){2}$/.test(hex)) return "utf-16le";
  return /^(00(?!00)..){2}$/.test(hex) ? "utf-16be" : undefined;
}

function chooseDecoder(file: InputFile, start: Buffer): Decoder {
  const foreign = FOREIGN_FILES.find(([mark]) => start.toString("hex", 0, 4).startsWith(mark));
  if (foreign) throw notText(file, foreign[1]);
  const marked = markedEncoding(start);
  if (marked && marked !== "utf-8") return iconv.getDecoder(marked);
  if (start.includes(0)) throw notText(file, BINARY);
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(start.toString("latin1", 0, 200))?.[1];
  const named = file.textEncoding ?? declared;
  if (named !== undefined && !iconv.encodingExists(named)) {
    const message = `The encoding "${String(named)}" of ${file.name} is unknown. Name one such as windows-1250, or save the file as UTF-8.`;
    throw InputError.of("UNKNOWN_ENCODING", message);
  }
  return utf8OrElse(file, named);
}

/** Text in a code page is next to never valid UTF-8, so the first byte beyond ASCII tells the two apart. */
function utf8OrElse(file: InputFile, named: string | undefined): Decoder {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  let legacy: Decoder | undefined;
  let provenUtf8 = false;
  let undecided = Buffer.alloc(0);

  function decode(chunk: Buffer, stream: boolean): string {
    if (legacy) return legacy.write(chunk);
    try {
      const text = utf8.decode(chunk, { stream });
      if (!provenUtf8 && (undecided.length > 0 || !isAscii(chunk))) {
        provenUtf8 = /[^\0-\x7f]/.test(text) || chunk.toString("hex", 0, 3) === "efbbbf";
        undecided = Buffer.concat([undecided, chunk.subarray(text.length)]);
      }
      return text;
    } catch {
      if (!stream && provenUtf8)
        throw InputError.of("TRUNCATED_INPUT", `${file.name} ends in the middle of a character. Copy it again.`);
      if (provenUtf8 || /^utf-?8$/i.test(named ?? "") || (!named && holdsUtf8(chunk))) throw mixedEncodings(file);
      legacy = iconv.getDecoder(named ?? LEGACY_ENCODING);
      const text = legacy.write(Buffer.concat([undecided, chunk]));
      if (!named) warnOfGuess(file, text);
      return text;
    }
  }
  return { write: (chunk) => decode(chunk, true), end: () => (legacy ? legacy.end() : decode(Buffer.alloc(0), false)) };
}

/** Whether the bytes hold an accented Latin letter in UTF-8. */
function holdsUtf8(chunk: Buffer): boolean {
  return /[\xc3-\xc5][\x80-\xbf]/.test(chunk.toString("latin1"));
}

function warnOfGuess(file: InputFile, text: string): void {
  const example = /[a-z]{0,20}[^\0-\x7f][\p{L}]{0,20}/iu.exec(text)?.[0];
  const message = `${file.name} is not UTF-8 and was read as ${LEGACY_ENCODING}. If "${example}" looks wrong, name its text encoding, or save it as UTF-8.`;
  if (!file.warnings.some((warning) => warning.message === message))
    file.warnings.push({ code: "ENCODING_GUESSED", message });
}

function mixedEncodings(file: InputFile): InputError {
  return InputError.of("UNKNOWN_ENCODING", `${file.name} mixes UTF-8 with another encoding. Save all of it as UTF-8.`);
}

function notText(file: InputFile, what: string): InputError {
  return InputError.of("WRONG_FORMAT", `${file.name} is ${what}.`);
}
