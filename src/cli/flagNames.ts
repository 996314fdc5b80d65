/** The layers below report faults under the names of their options. At the command line, people know those as flags. */
import { type Fault, InputError } from "../common/inputError.js";

export function kebabCase(word: string): string {
  return word.replace(/[A-Z]/g, "-$&").toLowerCase();
}

/** `--late-by` for commander's `lateBy`. */
export function flagName(attribute: string): string {
  return `--${kebabCase(attribute)}`;
}

/** An `InputError` with each fault reworded, or any other error as it is. */
export function reworded(error: unknown, reword: (fault: Fault) => Fault): unknown {
  return error instanceof InputError ? new InputError(error.faults.map(reword)) : error;
}

/** `attributeOf` gives commander's name for the flag that sets an option, if one does. */
export function underFlags(error: unknown, attributeOf: (option: string) => string | undefined): unknown {
  return reworded(error, (fault) => {
    const attribute = attributeOf(String(fault.path[0]));
    return attribute ? { ...fault, path: [flagName(attribute)] } : fault;
  });
}
