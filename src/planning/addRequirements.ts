/** The commercial requirements of thesis 3.2.2 as activities. */
import { pairsOf } from "../common/pairsOf.js";
import { type CallEvent, eventsOfItinerary, type Separation, type Symmetry } from "../scenario/scenario.js";
import type { NetworkDraft } from "./networkDraft.js";
import type { Rule } from "./rule.js";

export function addRequirements(draft: NetworkDraft): void {
  const { connections, turnarounds, separations, pointHeadways, timeWindows, hubs, symmetries } = draft.scenario;
  for (const wait of connections) addWait(draft, { kind: "CONNECTION", wait });
  for (const wait of turnarounds) addWait(draft, { kind: "TURNAROUND", wait });
  for (const separation of separations) addSeparation(draft, separation);
  for (const headway of pointHeadways) {
    keepApart(draft, { kind: "POINT_HEADWAY", headway }, headway.first, headway.second, headway.seconds);
  }
  for (const window of timeWindows) addWindow(draft, { kind: "TIME_WINDOW", window });
  for (const hub of hubs) for (const window of hub.windows) addWindow(draft, { kind: "HUB", hub, window });
  for (const symmetry of symmetries) addSymmetry(draft, symmetry);
}

export function addWindow(draft: NetworkDraft, rule: Extract<Rule, { window: unknown }>): void {
  const { at, earliestSeconds, latestSeconds } = rule.window;
  draft.addActivity(rule, {
    from: draft.origin,
    to: draft.events.of(at),
    lower: draft.ticksAtLeast(earliestSeconds),
    upper: draft.ticksAtMost(latestSeconds),
    weight: 0,
    period: draft.commonPeriod(at.call),
  });
}

function addWait(draft: NetworkDraft, rule: Extract<Rule, { wait: unknown }>): void {
  const { from, to, minSeconds, maxSeconds, weight } = rule.wait;
  draft.addActivity(rule, {
    from: draft.events.arrival(from),
    to: draft.events.departure(to),
    lower: draft.ticksAtLeast(minSeconds),
    upper: draft.ticksAtMost(maxSeconds),
    weight: draft.perTick(weight),
    period: draft.commonPeriod(from, to),
  });
}

function keepApart(draft: NetworkDraft, rule: Rule, first: CallEvent, second: CallEvent, seconds: number): void {
  const lower = draft.ticksAtLeast(seconds);
  const period = draft.commonPeriod(first.call, second.call);
  const [from, to] = [first, second].map(draft.events.of);
  draft.addActivity(rule, { from, to, lower, upper: period - lower, weight: 0, period });
}

function addSeparation(draft: NetworkDraft, separation: Separation): void {
  for (const { calls } of separation.departures) {
    const departures = calls.map((call): CallEvent => ({ call, event: "DEPARTURE" }));
    for (const [first, second] of pairsOf(departures)) {
      const rule: Rule = { kind: "SEPARATION", separation, first: first.call, second: second.call };
      keepApart(draft, rule, first, second, separation.minSeconds);
    }
  }
}

function addSymmetry(draft: NetworkDraft, symmetry: Symmetry): void {
  const { outbound, inbound, axisSeconds, toleranceSeconds } = symmetry;
  const mirrors = eventsOfItinerary(inbound).reverse();
  eventsOfItinerary(outbound).forEach((at, index) => {
    draft.addActivity(
      { kind: "SYMMETRY", symmetry, at },
      {
        from: draft.events.of(at),
        to: draft.events.of(mirrors[index]),
        lower: draft.ticksAtLeast(2 * axisSeconds - toleranceSeconds),
        upper: draft.ticksAtMost(2 * axisSeconds + toleranceSeconds),
        weight: 0,
        period: draft.commonPeriod(at.call),
        mirrored: true,
      },
    );
  });
}
