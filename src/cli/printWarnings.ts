import { groupBy } from "../common/collections.js";
import type { Warning } from "../formats/warning.js";
import { printable } from "./textTable.js";

const MOST_OF_A_KIND = 4;

export function printWarnings(warnings: Warning[]): void {
  for (const [code, alike] of groupBy(warnings, (warning) => warning.code)) {
    const shown = alike.length > MOST_OF_A_KIND ? alike.slice(0, MOST_OF_A_KIND - 1) : alike;
    for (const { message } of shown) console.error(`warning: ${printable(message)}`);
    if (shown !== alike)
      console.error(`warning: ... and ${alike.length - shown.length} more of ${code}; convert --report lists all.`);
  }
}
