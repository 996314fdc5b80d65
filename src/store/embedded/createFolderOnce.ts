import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Fills a draft and renames it, so that neither a crash nor a second process can leave the folder half made. */
export async function createFolderOnce(folder: string, fill: (draft: string) => Promise<void> | void): Promise<void> {
  if (existsSync(folder)) return;
  const prefix = `${basename(folder)}.draft-`;
  const parent = dirname(folder);
  const draft = mkdtempSync(join(parent, prefix));
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true, maxRetries: 5 });
    if (existsSync(folder)) return;
    throw error;
  }
  // What a crash has left. A process that is still filling its draft fails, and then finds the folder.
  for (const name of readdirSync(parent).filter((each) => each.startsWith(prefix))) {
    try {
      rmSync(join(parent, name), { recursive: true, force: true });
    } catch {
      // That process is writing to it, and will remove it.
    }
  }
}
