import { graphql } from "../generated/gql.js";
import type { HeadlineFragment } from "../generated/graphql.js";
import { minutes, number } from "../wording.js";

graphql(`
  fragment Headline on Timetable {
    objectiveMinutes
    tripMinutes
    dwellMinutes
    connectionMinutes
    turnaroundMinutes
    extraJourneyMinutes
    meanConnectionWaitSeconds
    minHeadwayBufferSeconds
    maxOccupationPercent
    violationCount
  }
`);

type Format = (value: number | null) => string;
const inMinutes: Format = (value) => number(value, " min");

/** The figures by which timetables are first told apart. */
export const HEADLINE: [name: string, field: keyof HeadlineFragment, format: Format][] = [
  ["Objective", "objectiveMinutes", inMinutes],
  ["Trips", "tripMinutes", inMinutes],
  ["Dwells", "dwellMinutes", inMinutes],
  ["Connections", "connectionMinutes", inMinutes],
  ["Turnarounds", "turnaroundMinutes", inMinutes],
  ["Journey time over the minimum", "extraJourneyMinutes", inMinutes],
  ["Mean connection wait", "meanConnectionWaitSeconds", minutes],
  ["Smallest headway buffer", "minHeadwayBufferSeconds", (value) => number(value, " s", 0)],
  ["Highest occupation", "maxOccupationPercent", (value) => number(value, "%")],
  ["Violations", "violationCount", (value) => number(value, "", 0)],
];
