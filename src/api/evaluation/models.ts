/** What the resolvers of the types with paged lists get. */
import type { Comparison } from "../../evaluation/comparison/compare.js";
import type { WhatIf } from "../../evaluation/delays/whatIf.js";
import type { Metrics } from "../../evaluation/metrics/metrics.js";
import type { PassengerReport } from "../../evaluation/passengers/passengerReport.js";
import type { TravelTimeMatrix } from "../../evaluation/passengers/travelTimes.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Timetable } from "../../store/generated/client.js";
import type { Linked } from "./linked.js";

export type LinkedTimetableMetrics = Linked<Metrics> & { scenario: Scenario };
export type LinkedWhatIf = Linked<WhatIf>;
export type LinkedPassengerReport = Linked<PassengerReport>;
export type LinkedTravelTimeMatrix = Linked<TravelTimeMatrix>;
export type LinkedTimetableComparison = Linked<Comparison> & Record<"before" | "after", { timetable: Timetable }>;
