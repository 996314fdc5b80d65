import { InputError } from "../common/inputError.js";

/** Refuses another kind of file with one fault, where checking its fields would give a page of them. */
export function expectFormat(input: unknown, kind: "scenario" | "timetable"): void {
  const expected = `taktwerk-${kind}`;
  const { format, version } = (input ?? {}) as { format?: unknown; version?: unknown };
  if (format !== expected) {
    const found =
      typeof format === "string" ? `its format is ${JSON.stringify(format.slice(0, 60))}` : "it has no format";
    const message = `This is not a ${kind} document: ${found}. Give a JSON object with "format": "${expected}".`;
    throw InputError.of("WRONG_FORMAT", message, ["format"]);
  }
  if (typeof version === "number" && version > 1) {
    const message = `This ${kind} has version ${version}, and this release reads version 1. Upgrade Taktwerk.`;
    throw InputError.of("UNSUPPORTED_VERSION", message, ["version"]);
  }
}
