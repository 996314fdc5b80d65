import { InputError } from "../../common/inputError.js";
import type { InputFile } from "./input.js";
import { expectNesting } from "./limits.js";
import { readText } from "./text.js";

/** Throws an `InputError` that tells an empty, a cut-off, a mistyped and a foreign file apart. */
export async function readJson(file: InputFile): Promise<unknown> {
  const text = (await readText(file)).trimEnd();
  const { name } = file;
  if (text === "") throw InputError.of("EMPTY_INPUT", `${name} is empty. Save or export it again.`);
  if (!/^\s*[{[]/.test(text)) {
    const message = `${name} is not a JSON document: it starts with ${JSON.stringify(text.trim().slice(0, 30))}. Check that it is the right file.`;
    throw InputError.of("WRONG_FORMAT", message);
  }
  const unclosed = countUnclosed(name, text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw syntaxError(name, text, (error as Error).message, unclosed);
  }
}

/** The brackets that are still open at the end. Refuses deep nesting before a parser builds it. */
function countUnclosed(name: string, text: string): number {
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === "\\" ? 1 : 0;
    else if (character === "{" || character === "[") expectNesting(name, ++depth);
    else if (character === "}" || character === "]") depth--;
  }
  return depth;
}

function syntaxError(name: string, text: string, cause: string, unclosed: number): InputError {
  const position = Number(/at position (\d+)/.exec(cause)?.[1] ?? NaN);
  if (unclosed > 0 && (position >= text.length || cause.includes("end of JSON"))) {
    const message = `${name} is cut off: its JSON ends in line ${text.split("\n").length}, before all brackets are closed. Save or copy it again.`;
    return InputError.of("TRUNCATED_INPUT", message);
  }
  const lines = text.slice(0, position).split("\n");
  const place = Number.isNaN(position) ? "" : `, line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  const reason = cause.replace(/( in JSON)? at position.*| is not valid JSON$/s, "").replace(/\s+/g, " ");
  const message = `${name}${place}: this is not valid JSON (${reason}). Correct it; JSON allows no comments and no comma before a closing bracket.`;
  return InputError.of("INVALID_JSON", message);
}
