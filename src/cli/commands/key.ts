import { Command, InvalidArgumentError, Option } from "commander";
import { ROLES } from "../../api/access/caller.js";
import type { Role } from "../../api/generated/graphql.js";
import type * as Keys from "../keys.js";

const HELP = `
Once a key exists, every caller needs one, also on this machine.

Examples:
  taktwerk key create "Reporting" --role viewer --expires 2035-01-01
  taktwerk key list
  taktwerk key revoke tw_3f9c01ab`;

export function keyCommand(): Command {
  const keys = (): Promise<typeof Keys> => import("../keys.js");
  const key = new Command("key").description("make, list and revoke API keys").addHelpText("after", HELP);
  key
    .command("create")
    .description("make a key, and print its secret this one time")
    .argument("<name>", "who or what will use it; recorded as the author of changes")
    .addOption(new Option("--role <role>", "viewer, planner or admin").argParser(parseRole).makeOptionMandatory())
    .option("--expires <date>", "when it stops working, as 2035-01-01 (UTC) or 2035-01-01T12:00:00+01:00")
    .addHelpText("after", '\nExample:\n  taktwerk key create "Ada" --role planner')
    .action(async (name: string, { role, expires }: { role: Role; expires?: string }) =>
      (await keys()).createKey(name, role, expires),
    );
  key
    .command("list")
    .description("list the keys, without their secrets")
    .addHelpText("after", "\nExample:\n  taktwerk key list")
    .action(async () => (await keys()).listKeys());
  key
    .command("revoke")
    .description("revoke a key for good, and end its subscriptions")
    .argument("<key>", "its prefix, as the list shows it, or its name")
    .addHelpText("after", "\nExample:\n  taktwerk key revoke tw_3f9c01ab")
    .action(async (wanted: string) => (await keys()).revokeKey(wanted));
  return key;
}

function parseRole(text: string): Role {
  const role = ROLES.find((each) => each === text.toUpperCase());
  if (!role) throw new InvalidArgumentError("Give viewer, planner or admin.");
  return role;
}
