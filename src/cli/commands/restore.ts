import { Command } from "commander";

const HELP = `
DATABASE_URL or TAKTWERK_DATA_DIR names the database, which must be empty.

Example, which moves from the embedded Postgres to a server:
  taktwerk backup move.gz
  DATABASE_URL=postgresql://taktwerk:PASSWORD@db.example.org/taktwerk taktwerk restore move.gz`;

export function restoreCommand(): Command {
  return new Command("restore")
    .description("fill an empty database from a backup")
    .argument("<file>", 'a file from "taktwerk backup", or "-" for standard input')
    .addHelpText("after", HELP)
    .action(async (file: string) => (await import("../backups.js")).restore(file));
}
