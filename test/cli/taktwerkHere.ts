import { vi } from "vitest";
import { runProgram } from "../../src/cli/program.js";

/** Runs `taktwerk ...args` in this process, which is many times quicker than starting one. */
export async function taktwerkHere(args, { cwd = process.cwd() } = {}) {
  const output = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((text) => (output.stdout += `${text}\n`)),
    vi.spyOn(console, "error").mockImplementation((...parts) => (output.stderr += `${parts.join(" ")}\n`)),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((output.stderr += String(text)))),
  ];
  const before = process.cwd();
  try {
    process.chdir(cwd);
    await runProgram(args);
    return { code: process.exitCode ?? 0, ...output };
  } finally {
    process.chdir(before);
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
