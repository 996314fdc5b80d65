import { InputError, type Path } from "./inputError.js";

/** Checks a part of an input, and makes the paths of its faults lead from the whole input. */
export function faultsUnder<Result>(path: Path, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.faults.map((fault) => ({ ...fault, path: [...path, ...fault.path] })));
  }
}
