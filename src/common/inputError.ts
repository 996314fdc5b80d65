/** Keys and indexes that lead to a place in a document or in options. */
export type Path = readonly (string | number)[];

/** One thing wrong with an input, which its author can mend. */
export interface Fault {
  /** Stable, in upper snake case, such as `UNKNOWN_CODE`. */
  code: string;
  path: Path;
  /** The cause, then the remedy. For a file without paths it starts with the place, such as the row. */
  message: string;
}

/** Bad input, with every fault found in it. The API turns it into `userErrors`, the command line into exit code 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly faults: readonly Fault[]) {
    super(faults.map(describeFault).join("\n"));
  }

  static of(code: string, message: string, path: Path = []): InputError {
    return new InputError([{ code, path, message }]);
  }
}

/** As in `lines[2].itineraries[0].calls`. */
export function formatPath(path: Path): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index === 0 ? key : `.${key}`)).join("");
}

export function describeFault({ path, message }: Fault): string {
  return path.length > 0 ? `${formatPath(path)}: ${message}` : message;
}
