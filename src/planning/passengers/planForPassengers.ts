import { rounded } from "../../evaluation/statistics.js";
import type { Times } from "../../pesp/network.js";
import { toTimetable } from "../events.js";
import { followThread } from "../followThread.js";
import type { Planning } from "../solveScenario.js";
import type { Travelled } from "./improveTravelTime.js";
import type { PassengerRequest } from "./passengerThread.js";

/** Improves a first timetable for the scenario's demand. Returns the best one's total travel minutes, if it was routed. */
export async function planForPassengers(first: Times, planning: Planning): Promise<number | undefined> {
  const { options, memoryLimitMegabytes, clock, signal, reporter } = planning;
  const { scenario } = reporter;
  const request: PassengerRequest = { document: scenario.document, options, memoryLimitMegabytes, first };
  const thread = new URL("./passengerThread.js", import.meta.url);
  let totalTravelMinutes: number | undefined;
  await followThread(
    thread,
    request,
    { seconds: clock.remainingSeconds(), signal },
    ({ times, travelTime }: Travelled) => {
      totalTravelMinutes = rounded(travelTime);
      reporter.offer(() => toTimetable(scenario, times));
      reporter.tell({ message: `The passengers travel for ${Math.round(travelTime)} minutes in all.` });
    },
  );
  return totalTravelMinutes;
}
