#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { describeFault, InputError } from "../common/inputError.js";
import { VERSION } from "../common/packageInfo.js";
import { commands } from "./commands.js";
import { EXIT } from "./exitCodes.js";

const MOST_FAULTS_SHOWN = 100;

function throwInsteadOfExit(command: Command): void {
  command.exitOverride().showHelpAfterError("Add --help to see the usage.").commands.forEach(throwInsteadOfExit);
}

function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (!(error instanceof InputError)) {
    console.error("Taktwerk failed through no fault of the input:", error);
    return EXIT.ourFault;
  }
  for (const fault of error.faults.slice(0, MOST_FAULTS_SHOWN)) console.error(`error: ${describeFault(fault)}`);
  if (error.faults.length > MOST_FAULTS_SHOWN)
    console.error(`... and ${error.faults.length - MOST_FAULTS_SHOWN} more.`);
  if (process.argv.includes("--json")) console.log(JSON.stringify({ errors: error.faults }));
  return EXIT.badInput;
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program = new Command("taktwerk").description("Plans periodic railway timetables.").version(VERSION);
for (const command of commands) program.addCommand(command());
throwInsteadOfExit(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
