import { Command } from "commander";

const HELP = `
DATABASE_URL or TAKTWERK_DATA_DIR names the database, as for the server, which can go on running.

Example:
  taktwerk backup taktwerk-2030-12-15.gz`;

export function backupCommand(): Command {
  return new Command("backup")
    .description("write the whole database to a file")
    .argument("<file>", 'a file that does not exist yet, or "-" for standard output')
    .addHelpText("after", HELP)
    .action(async (file: string) => (await import("../backups.js")).backUp(file));
}
