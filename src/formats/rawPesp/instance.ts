import { InputError } from "../../common/inputError.js";
import type { Activity, Network } from "../../pesp/network.js";
import type { Warning } from "../warning.js";

export interface NumberedNetwork {
  network: Network;
  /** The number that the file gives to each event of the network. */
  eventIds: number[];
}

/** A PESP instance as researchers exchange it: events and activities, and no railway. */
export interface RawPesp extends NumberedNetwork {
  format: "PESPLIB" | "LINTIM";
  warnings: Warning[];
}

/** What the files say. Activities name their events by id. */
export interface StatedInstance {
  period?: number;
  activities: Activity[];
  /** Also those without an activity. */
  eventIds?: number[];
}

const USUAL_PERIOD = 60;

/** The user's period counts first, then that of the files. */
export function numberEvents(stated: StatedInstance, given?: number): NumberedNetwork {
  const period = given ?? stated.period ?? USUAL_PERIOD;
  if (!Number.isInteger(period) || period < 1) {
    throw InputError.of("INVALID_VALUE", `The period is ${period}. Give a whole number of at least 1.`);
  }
  const ids = stated.eventIds ?? stated.activities.flatMap(({ from, to }) => [from, to]);
  const eventIds = [...new Set(ids)].sort((a, b) => a - b);
  const eventOf = new Map(eventIds.map((id, event) => [id, event]));
  const activities = stated.activities.map((activity) => ({
    ...activity,
    from: eventOf.get(activity.from)!,
    to: eventOf.get(activity.to)!,
  }));
  return { network: { period, eventCount: eventIds.length, activities }, eventIds };
}
