/**
 * A scenario as a PESP network (thesis 3.2.2), with one chain for each itinerary in place of one for each train.
 * The network's objective is the scenario's, in minutes.
 */
import { DAY_SECONDS } from "../common/clock.js";
import { InputError } from "../common/inputError.js";
import type { Chain, Constraint, Network, Step } from "../pesp/network.js";
import { LONGEST_DURATION_SECONDS } from "../scenario/documentValues.js";
import { eventsOfItinerary, type Itinerary, itineraryName, type Scenario } from "../scenario/scenario.js";
import { addRequirements, addWindow } from "./addRequirements.js";
import { addTrackRules } from "./addTrackRules.js";
import { callEvents } from "./events.js";
import { NetworkDraft } from "./networkDraft.js";
import type { Pin } from "./pins.js";
import type { Rule } from "./rule.js";

/** The solver's numbers and a timetable's times hold a few years. */
const LONGEST_JOURNEY_DAYS = 365;

export interface ScenarioNetwork {
  scenario: Scenario;
  /** Its chains are the scenario's itineraries, its bundles the lines and its places the points, each by index. */
  network: Required<Pick<Network, "chains" | "orders">> & Network;
  ruleOf: (constraint: Constraint) => Rule;
}

export function buildNetwork(scenario: Scenario, pins: readonly Pin[] = []): ScenarioNetwork {
  scenario.itineraries.forEach(expectShortEnough);
  const draft = new NetworkDraft(scenario);
  addTrackRules(draft);
  addRequirements(draft);
  for (const window of pins) addWindow(draft, { kind: "PIN", window });

  const { activities, activityRules, orders, orderRules, origin } = draft;
  const hasOrigin = activities.some(({ from }) => from === origin);
  const events = callEvents(scenario);
  function ruleOf({ kind, index }: Constraint): Rule {
    if (kind === "activity") return activityRules[index];
    if (kind === "order") return orderRules[index];
    if (kind === "total") return { kind: "JOURNEY", itinerary: scenario.itineraries[index] };
    const { call, event } = events[index + 1];
    return { kind: event === "ARRIVAL" ? "TRIP" : "DWELL", call };
  }

  return {
    scenario,
    network: {
      period: scenario.periodSeconds / scenario.resolutionSeconds,
      eventCount: events.length + (hasOrigin ? 1 : 0),
      chains: scenario.itineraries.map((itinerary) => buildChain(draft, itinerary)),
      activities,
      orders,
      ...(hasOrigin && { origin }),
    },
    ruleOf,
  };
}

function expectShortEnough(itinerary: Itinerary): void {
  const { line, minJourneySeconds } = itinerary;
  const days = Math.ceil(minJourneySeconds / DAY_SECONDS);
  if (days <= LONGEST_JOURNEY_DAYS) return;
  const message = `${itineraryName(itinerary)} takes ${days} days, and a solve allows ${LONGEST_JOURNEY_DAYS}. Check that its times are in seconds.`;
  throw InputError.of("INVALID_VALUE", message, [
    "lines",
    line.index,
    "itineraries",
    line.itineraries.indexOf(itinerary),
  ]);
}

function buildChain(draft: NetworkDraft, itinerary: Itinerary): Chain {
  const { line, calls } = itinerary;
  const weight = draft.perTick(line.weight * line.trainsPerPeriod);
  const step = (minSeconds: number, maxSeconds: number): Step => ({
    lower: draft.ticksAtLeast(minSeconds),
    // Large factors allow years, which no journey does and the solver's numbers cannot hold.
    upper: draft.ticksAtMost(Math.min(maxSeconds, minSeconds + LONGEST_DURATION_SECONDS)),
    weight,
  });
  const steps = calls.flatMap(({ trip, minDwellSeconds, maxDwellSeconds }) =>
    trip ? [step(trip.minSeconds, trip.maxSeconds), step(minDwellSeconds, maxDwellSeconds)] : [],
  );
  return {
    firstEvent: draft.events.departure(calls[0]),
    steps: steps.slice(0, -1),
    minTotal: draft.ticksAtLeast(itinerary.minJourneySeconds),
    maxTotal: draft.ticksAtMost(itinerary.maxJourneySeconds),
    period: draft.commonPeriod(calls[0]),
    bundle: line.index,
    rank: line.category === "FAST" ? 0 : 1,
    places: eventsOfItinerary(itinerary).map(({ call }) => call.point.index),
  };
}
