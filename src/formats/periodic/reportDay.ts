import { sum } from "../../common/arithmetic.js";
import { groupBy } from "../../common/collections.js";
import type { ImportReport, TrainGroupReport } from "../imported.js";
import type { DayTrain, LeftOut } from "./day.js";
import type { Service, Services } from "./findServices.js";

export interface NamedLine {
  code: string;
  services: Service[];
}

type Verdict = Omit<TrainGroupReport, "route" | "trains">;

/** Accounts for every train of the day, in groups of one route that share their fate. */
export function reportDay(
  date: string | undefined,
  lines: NamedLine[],
  irregular: Services["irregular"],
  leftOut: LeftOut[],
): ImportReport {
  const groups = new Map<string, TrainGroupReport>();
  function add(verdict: Verdict, trains: (DayTrain | LeftOut)[]): void {
    for (const [{ code: route }, ofRoute] of groupBy(trains, (train) => train.route)) {
      const key = JSON.stringify([verdict, route]);
      const group = groups.get(key) ?? { ...verdict, route, trains: [] };
      for (const { id } of ofRoute) group.trains.push(id);
      groups.set(key, group);
    }
  }
  for (const { code: line, services } of lines) {
    for (const { kept, merged, intervalSeconds } of services) {
      add({ fate: "KEPT", line, reason: `Periodic, every ${intervalSeconds / 60} min.` }, kept);
      for (const { trains, reason } of merged) add({ fate: "MERGED", line, reason }, trains);
    }
  }
  for (const { trains, reason } of irregular) add({ fate: "LEFT_OUT", reason }, trains);
  for (const [reason, trains] of groupBy(leftOut, (train) => train.reason)) add({ fate: "LEFT_OUT", reason }, trains);

  const all = [...groups.values()];
  const count = (fate: Verdict["fate"]): number =>
    sum(all.map((group) => (group.fate === fate ? group.trains.length : 0)));
  const [keptCount, mergedCount, leftOutCount] = [count("KEPT"), count("MERGED"), count("LEFT_OUT")];
  return {
    date,
    trainCount: keptCount + mergedCount + leftOutCount,
    keptCount,
    mergedCount,
    leftOutCount,
    groups: all,
  };
}

export function summarise({ date, trainCount, keptCount, mergedCount, leftOutCount }: ImportReport): string {
  const day = date ? ` on ${date}` : "";
  return `Of ${trainCount} trains${day}, ${keptCount} were kept as periodic, ${mergedCount} merged into similar lines and ${leftOutCount} left out.`;
}
