import type { Command } from "commander";
import { demoCommand } from "./commands/demo.js";
import { evaluateCommand } from "./commands/evaluate.js";
import { keyCommand } from "./commands/key.js";
import { serveCommand } from "./commands/serve.js";

/** In the order of the help page. Each loads its work only when it runs, so that the others start quickly. */
export const commands: (() => Command)[] = [demoCommand, serveCommand, evaluateCommand, keyCommand];
