import { mod } from "../common/arithmetic.js";
import { formatDuration, formatMinute } from "../evaluation/wording.js";
import {
  type Call,
  eventName,
  type EventWindow,
  followingHeadwaySeconds,
  itineraryName,
  type Link,
} from "../scenario/scenario.js";
import type { ConflictRule } from "./planResult.js";
import { type Rule, tripOf } from "./rule.js";
import { itineraryNameOf, requirementName, wayTo } from "./wording.js";

function between(minSeconds: number, maxSeconds: number): string {
  if (maxSeconds === Infinity) return `at least ${formatDuration(minSeconds)}`;
  if (minSeconds === maxSeconds) return `exactly ${formatDuration(minSeconds)}`;
  return `${formatDuration(minSeconds)} to ${formatDuration(maxSeconds)}`;
}

const linesOf = (...calls: Call[]): string[] => [...new Set(calls.map(({ itinerary }) => itinerary.line.code))];

/** A line that runs more than once a period says so, since its other trains are often what is in the way. */
function nameWithInterval(call: Call): string {
  const { trainsPerPeriod, intervalSeconds } = call.itinerary.line;
  return itineraryNameOf(call) + (trainsPerPeriod > 1 ? ` (every ${formatDuration(intervalSeconds)})` : "");
}

type Description = Omit<ConflictRule, "rule">;

/** A rule with its lines, place and numbers. Its message is a clause, to be used in a sentence. */
export function describeRule(rule: Rule): ConflictRule {
  return { rule: rule.kind, ...describe(rule) };
}

function describe(rule: Rule): Description {
  switch (rule.kind) {
    case "TRIP": {
      const { call } = rule;
      const { link, minSeconds, maxSeconds } = tripOf(call);
      const message = `${itineraryNameOf(call)} takes ${between(minSeconds, maxSeconds)} ${wayTo(call)}`;
      return { lines: linesOf(call), link: link.code, minSeconds, maxSeconds, message };
    }
    case "DWELL": {
      const { minDwellSeconds: minSeconds, maxDwellSeconds: maxSeconds, point } = rule.call;
      const dwells = maxSeconds === 0 ? "does not wait" : `dwells ${between(minSeconds, maxSeconds)}`;
      const message = `${itineraryNameOf(rule.call)} ${dwells} at ${point.name}`;
      return { lines: linesOf(rule.call), point: point.code, minSeconds, maxSeconds, message };
    }
    case "JOURNEY": {
      const { line, minJourneySeconds: minSeconds, maxJourneySeconds: maxSeconds } = rule.itinerary;
      const message = `the whole journey of ${itineraryName(rule.itinerary)} takes ${between(minSeconds, maxSeconds)}`;
      return { lines: [line.code], minSeconds, maxSeconds, message };
    }
    case "FOLLOWING":
      return describeFollowing(tripOf(rule.first).link, rule.first, rule.second);
    case "OPPOSING": {
      const { first, second } = rule;
      const { code, opposingHeadwaySeconds: minSeconds } = tripOf(first).link;
      const message = `${nameWithInterval(first)} and ${nameWithInterval(second)} run against each other on one track of ${code}, which must be clear for ${formatDuration(minSeconds)} between them`;
      return { lines: linesOf(first, second), link: code, minSeconds, message };
    }
    case "NO_CROSSING": {
      const { first, second } = rule;
      const message = `${nameWithInterval(first)} and ${nameWithInterval(second)} cannot pass each other at ${first.point.name}`;
      return { lines: linesOf(first, second), point: first.point.code, message };
    }
    case "CONNECTION":
    case "TURNAROUND": {
      const { index, from, to, point, minSeconds, maxSeconds } = rule.wait;
      const message = `${requirementName(rule)} takes ${between(minSeconds, maxSeconds)}`;
      const bounds = { minSeconds, ...(maxSeconds < Infinity && { maxSeconds }) };
      return { ruleIndex: index, lines: linesOf(from, to), point: point.code, ...bounds, message };
    }
    case "SEPARATION": {
      const { first, second, separation } = rule;
      const minSeconds = Math.ceil(separation.minSeconds);
      const message = `${nameWithInterval(first)} and ${nameWithInterval(second)} leave ${first.point.name} at least ${formatDuration(minSeconds)} apart`;
      return {
        ruleIndex: separation.index,
        lines: linesOf(first, second),
        point: first.point.code,
        minSeconds,
        message,
      };
    }
    case "POINT_HEADWAY": {
      const { index, first, second, point, seconds } = rule.headway;
      const message = `${eventName(first)} and ${eventName(second)} at ${point.name} are at least ${formatDuration(seconds)} apart`;
      return {
        ruleIndex: index,
        lines: linesOf(first.call, second.call),
        point: point.code,
        minSeconds: seconds,
        message,
      };
    }
    case "SYMMETRY": {
      const { index, line, axisSeconds, toleranceSeconds } = rule.symmetry;
      const { point } = rule.at.call;
      const message = `${eventName(rule.at)} at ${point.name} mirrors the other direction around minute ${formatMinute(axisSeconds)}, within ${formatDuration(toleranceSeconds)}`;
      return { ruleIndex: index, lines: [line.code], point: point.code, maxSeconds: toleranceSeconds, message };
    }
    case "TIME_WINDOW":
      return { ruleIndex: rule.window.index, ...describeWindow(rule.window, "a time window") };
    case "HUB":
      return { ruleIndex: rule.hub.index, ...describeWindow(rule.window, "the hub") };
    case "PIN":
      return { ruleIndex: rule.window.index, ...describeWindow(rule.window, "a pin") };
  }
}

function describeFollowing(link: Link, first: Call, second: Call): Description {
  const [one, other] = [first.itinerary.line, second.itinerary.line];
  const headways = [followingHeadwaySeconds(link, one, other), followingHeadwaySeconds(link, other, one)];
  const apart = [...new Set(headways)].map(formatDuration).join(" or ");
  const trains =
    first === second
      ? `the trains of ${nameWithInterval(first)}`
      : `${nameWithInterval(first)} and ${nameWithInterval(second)}`;
  const message = `${trains} follow each other on ${link.code} by at least ${apart}`;
  return { lines: linesOf(first, second), link: link.code, minSeconds: Math.min(...headways), message };
}

function describeWindow({ at, earliestSeconds, latestSeconds }: EventWindow, cause: string): Description {
  const { point, itinerary } = at.call;
  const minSeconds = mod(earliestSeconds, itinerary.line.intervalSeconds * itinerary.line.trainsPerPeriod);
  const maxSeconds = minSeconds + latestSeconds - earliestSeconds;
  const minutes = [...new Set([minSeconds, maxSeconds])].map(formatMinute).join(" to ");
  const message = `${cause} holds ${eventName(at)} at ${point.name} at minute ${minutes}`;
  return { lines: linesOf(at.call), point: point.code, minSeconds, maxSeconds, message };
}
