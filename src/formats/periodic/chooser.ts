import { InputError } from "../../common/inputError.js";
import { nearest } from "../../common/nearest.js";

/**
 * Tests whether any name of a thing was chosen, in any letter case. Without a choice, everything is.
 * Throws if a chosen name is not among the known ones: it is likely mistyped.
 */
export function chooser(
  option: string,
  chosen: string[] | undefined,
  known: string[],
): (...names: (string | undefined)[]) => boolean {
  if (!chosen) return () => true;
  const knownKeys = new Set(known.map((name) => name.toLowerCase()));
  const faults = chosen.flatMap((name, index) => {
    if (knownKeys.has(name.toLowerCase())) return [];
    const hint = nearest(name, known.filter(Boolean));
    const message = `The input has no "${name}" among its ${option}. ${hint ? `The nearest is "${hint}".` : "It names none: leave the option out."}`;
    return { code: "UNKNOWN_CODE", path: [option, index], message };
  });
  if (faults.length > 0) throw new InputError(faults);
  const keys = new Set(chosen.map((name) => name.toLowerCase()));
  return (...names) => names.some((name) => name && keys.has(name.toLowerCase()));
}
