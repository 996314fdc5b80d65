/** How long infeasible scenarios take to explain, and whether each repair helps: `tsx bench/conflicts.ts FILE...` */
import { basename } from "node:path";
import { importScenario } from "../src/formats/importScenario.js";
import { planTimetable } from "../src/planning/planTimetable.js";
import { applyRepair } from "../src/planning/repairs/applyRepair.js";

for (const path of process.argv.slice(2)) {
  const { document } = await importScenario({ path });
  const { outcome, conflict, repairs, elapsedSeconds } = await planTimetable(document);
  const size =
    conflict && `${conflict.rules.length} rules of ${conflict.lines.join(", ")}, minimal: ${conflict.minimal}`;
  console.log(`${basename(path)}: ${outcome} in ${elapsedSeconds.toFixed(1)} s, ${size ?? "no conflict"}`);
  for (const repair of repairs) {
    const solved = await planTimetable(applyRepair(document, repair), { gap: 1, timeLimitSeconds: 20 });
    const verified = repair.verified ? "verified" : "unverified";
    console.log(`  ${repair.message} (${verified}) gives ${solved.outcome} in ${solved.elapsedSeconds.toFixed(1)} s`);
  }
}
