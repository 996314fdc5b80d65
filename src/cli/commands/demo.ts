import { Command } from "commander";
import { stopSignal } from "../stopSignal.js";

const HELP = `
It takes the settings of "taktwerk serve", and adds the example to the same database unless it is there.

Example:
  PORT=8080 taktwerk demo`;

export function demoCommand(): Command {
  return new Command("demo")
    .description("start the server, solve the example through the API, and keep serving")
    .addHelpText("after", HELP)
    .action(demo);
}

async function demo(): Promise<void> {
  const stopped = stopSignal();
  const { runDemo } = await import("../demo.js");
  await runDemo(stopped);
}
