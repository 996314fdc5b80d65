import type { Command } from "commander";

/** In the order of the help page. Each loads its work only when it runs, so that the others start quickly. */
export const commands: (() => Command)[] = [];
