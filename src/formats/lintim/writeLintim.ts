import { range } from "../../common/collections.js";
import { type FlatActivity, flatten } from "../../pesp/flatten.js";
import { chainOfEvents, type Network } from "../../pesp/network.js";
import type { OutputFile } from "../output.js";
import { ACTIVITIES_FILE, EVENTS_FILE } from "./readLintim.js";

/**
 * The files of a LinTim data set's periodic network. Stops are places and lines are bundles, counted from 1; an event
 * outside all chains has stop and line 0. Comments state whatever the format cannot hold.
 */
export function writeLintim(network: Network): OutputFile[] {
  const { period, eventCount, activities, losses } = flatten(network);
  const { chains = [] } = network;
  const chainOf = chainOfEvents(network);
  const isArrival = (event: number): boolean => (event - chains[chainOf[event]]?.firstEvent) % 2 === 1;
  const typeOf = ({ kind, from, weight }: FlatActivity): string => {
    if (kind === "step") return isArrival(from) ? "wait" : "drive";
    return kind === "total" ? "sync" : weight > 0 ? "change" : "headway";
  };

  const eventRows = range(eventCount).map((event) => {
    const chain = chainOf[event] >= 0 ? chains[chainOf[event]] : undefined;
    const [stop, line] = chain ? [chain.places?.[event - chain.firstEvent] ?? -1, chain.bundle] : [-1, -1];
    const direction = chain && chains[chainOf[event] - 1]?.bundle === line ? "<" : ">";
    return [event + 1, isArrival(event) ? '"arrival"' : '"departure"', stop + 1, line + 1, 0, direction, 1];
  });
  const activityRows = activities.map((activity, index) => {
    const { from, to, lower, upper, weight } = activity;
    return [index + 1, `"${typeOf(activity)}"`, from + 1, to + 1, lower, upper, Number(weight.toPrecision(12))];
  });
  return [
    file(`timetabling/${EVENTS_FILE}`, eventRows, [
      "event_id; type; stop-id; line-id; passengers; line-direction; line-freq-repetition",
    ]),
    file(`timetabling/${ACTIVITIES_FILE}`, activityRows, [
      "activity_index; type; from_event; to_event; lower_bound; upper_bound; passengers",
      ...losses,
    ]),
    { name: "basis/Config.cnf", content: `setting-name; setting-value\nperiod_length; ${period}\n` },
  ];
}

function file(name: string, rows: (string | number)[][], comments: string[]): OutputFile {
  const lines = [...comments.map((comment) => `# ${comment}`), ...rows.map((cells) => cells.join("; "))];
  return { name, content: `${lines.join("\n")}\n` };
}
