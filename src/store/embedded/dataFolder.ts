import { homedir } from "node:os";
import { join } from "node:path";

/** Where the platform keeps a user's application data. */
export function defaultDataFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === "win32") return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "taktwerk");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "taktwerk");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "taktwerk");
}
