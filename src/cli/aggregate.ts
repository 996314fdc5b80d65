import { toJson } from "../formats/output.js";
import {
  aggregateScenario,
  type AggregationReport,
  type NetworkSize,
} from "../planning/aggregation/aggregateScenario.js";
import { expectOutput } from "./expectOutput.js";
import { importFromFlags, type ImportFlags } from "./importFlags.js";
import { writeOutput } from "./writeOutput.js";

export interface AggregateFlags extends ImportFlags {
  out: string;
  keep?: string[];
  json?: boolean;
}

export async function aggregate(file: string, flags: AggregateFlags): Promise<void> {
  expectOutput(flags.out, [file]);
  const { document, report } = aggregateScenario((await importFromFlags(file, flags)).document, flags);
  await writeOutput(flags.out, toJson(document));
  console.log(flags.json ? JSON.stringify(report) : describe(report));
}

function describe({ before, after, kept, linksWithLongerHeadways: links }: AggregationReport): string {
  const change = (name: string, size: keyof NetworkSize): string =>
    `${name}: ${before[size]} to ${after[size]} (${Math.round(100 * (1 - after[size] / before[size]) || 0)}% fewer)`;
  const reasons = kept.map(({ reason, points }) => `${reason.toLowerCase().replace("_", " ")} ${points.length}`);
  return [
    change("Points", "pointCount"),
    change("Links", "linkCount"),
    change("Arrivals and departures", "eventCount"),
    `Points kept for: ${reasons.join(", ")}`,
    ...(links.length > 0 ? [`Longer headways, since trains run unevenly there: ${links.join(", ")}`] : []),
  ].join("\n");
}
