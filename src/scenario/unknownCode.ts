/** Codes that options name, as opposed to those within a document. */
import { type Fault, InputError, type Path } from "../common/inputError.js";
import { nearest } from "../common/nearest.js";

/** Looking for the nearest code takes time, so only the first faults of a list get the hint. */
const MOST_HINTS = 20;

export function unknownCode(kind: string, code: string, known: Iterable<string>, path: Path, faultsSoFar = 0): Fault {
  const near = faultsSoFar < MOST_HINTS ? nearest(code, known) : undefined;
  const hint = near === undefined ? "" : `: the nearest known code is "${near}"`;
  return { code: "UNKNOWN_CODE", path, message: `The scenario has no ${kind} "${code}". Correct it${hint}.` };
}

/** The item with the code, or an `InputError`. */
export function findByCode<Item extends { code: string }>(items: Item[], kind: string, code: string, path: Path): Item {
  const item = items.find((each) => each.code === code);
  if (item) return item;
  const known = items.map((each) => each.code);
  throw new InputError([unknownCode(kind, code, known, path)]);
}
