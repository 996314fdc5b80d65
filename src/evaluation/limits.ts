import { sum } from "../common/arithmetic.js";
import { InputError } from "../common/inputError.js";
import type { Scenario } from "../scenario/scenario.js";

/** What one evaluation may take on. A national network of 1,300 trains an hour stays well below each. */
export const LIMITS = {
  eventsPerPeriod: 1_000_000,
  transfersPerPeriod: 5_000_000,
  routingSteps: 5_000_000_000,
  eventsPerDay: 20_000_000,
  simulatedEvents: 1_000_000_000,
  trainsPerAssignment: 2000,
} as const;

/** `what` completes "This needs 12 ...". */
export function expectWithin(limit: keyof typeof LIMITS, count: number, what: string, remedy: string): void {
  if (count <= LIMITS[limit]) return;
  const [needed, allowed] = [count, LIMITS[limit]].map((number) => number.toLocaleString("en-US"));
  throw InputError.of("TOO_LARGE_TO_EVALUATE", `This needs ${needed} ${what}, and the limit is ${allowed}. ${remedy}`);
}

/** Called before the trains of a period are listed one by one. */
export function expectFewEnoughEvents({ itineraries }: Scenario): void {
  const events = sum(itineraries.map(({ line, calls }) => line.trainsPerPeriod * (2 * calls.length - 2)));
  expectWithin(
    "eventsPerPeriod",
    events,
    "arrivals and departures in one period",
    "Shorten the period, or remove lines.",
  );
}
