import { describe, expect, it } from "vitest";
import { mod, sum } from "../../src/common/arithmetic.js";
import { range } from "../../src/common/collections.js";
import { Random } from "../../src/common/random.js";
import { analyses } from "../../src/evaluation/analyses.js";
import { emptyRuns } from "../../src/evaluation/vehicles/emptyRuns.js";
import { resolveScenario } from "../../src/scenario/resolveScenario.js";
import { randomScenario, randomTimetable } from "../support/randomScenario.js";
import { ref, scenarioOf, timetableOf } from "../support/scenarioOf.js";

const plan = (description, times, options = {}) =>
  analyses.vehicles.run(timetableOf(scenarioOf(description), times), options);

/** Tries every way to give each train a next one, and gives the fewest sets among those with the fewest empty runs. */
function bruteForce({ scenario, times }, itineraries) {
  const { periodSeconds, turnarounds } = scenario;
  const emptyRun = emptyRuns(scenario);
  const trains = itineraries.flatMap((itinerary) =>
    range(itinerary.line.trainsPerPeriod).map((train) => ({
      itinerary,
      leaves: times[itinerary.index][0].departureSeconds + train * itinerary.line.intervalSeconds,
      arrives: times[itinerary.index].at(-1).arrivalSeconds + train * itinerary.line.intervalSeconds,
    })),
  );
  const costs = trains.map((a) =>
    trains.map((b) => {
      const [end, start] = [a.itinerary.calls.at(-1), b.itinerary.calls[0]];
      const turn = turnarounds.find(({ from, to }) => from === end && to === start)?.minSeconds ?? 300;
      const least = end.point === start.point ? turn : 2 * turn + (emptyRun(end.point, start.point) ?? 1e12);
      return (
        (end.point === start.point ? 0 : 1000) +
        (a.arrives - a.leaves + least + mod(b.leaves - a.arrives - least, periodSeconds)) / periodSeconds
      );
    }),
  );
  const best = (train, free) =>
    free.length === 0
      ? 0
      : Math.min(
          ...free.map(
            (next) =>
              costs[train][next] +
              best(
                train + 1,
                free.filter((each) => each !== next),
              ),
          ),
        );
  const total = Math.round(best(0, range(trains.length)));
  return { trainSets: total % 1000, emptyRunsPerPeriod: Math.floor(total / 1000) };
}

describe("vehicles", () => {
  it("agree with brute force, and work each train once", () => {
    let [tried, saved] = [0, 0];
    for (const seed of range(250)) {
      const timetable = randomTimetable(resolveScenario(randomScenario(seed, { requirements: 0.8 })), new Random(seed));
      const { itineraries, lines } = timetable.scenario;
      const trains = sum(itineraries.map(({ line }) => line.trainsPerPeriod));
      if (trains > 7) continue;
      const result = analyses.vehicles.run(timetable, {});
      expect(result.withLineChanges).toMatchObject(bruteForce(timetable, itineraries));
      expect(result.lines).toMatchObject(lines.map((line) => bruteForce(timetable, line.itineraries)));
      const worked = result.withLineChanges.circulations.flatMap(({ legs }) =>
        legs.map((leg) => JSON.stringify(leg.train)),
      );
      expect([worked.length, new Set(worked).size]).toEqual([trains, trains]);
      tried++;
      if (result.withLineChanges.trainSets < result.trainSetsWithoutLineChanges) saved++;
    }
    expect(tried).toBeGreaterThan(100);
    expect(saved).toBeGreaterThan(10);
  });

  it("need one more set when a turn is too short, unless the scenario allows it", () => {
    const [lines, times] = [{ S: "A 26 B" }, { "S>": "0 26", "S<": "29 55" }];
    const turnarounds = [{ from: ref("S>"), to: ref("S<"), minSeconds: 180 }];
    expect(plan({ lines }, times).lines[0].trainSets).toBe(2);
    expect(plan({ lines, turnarounds }, times).lines[0].trainSets).toBe(1);
    expect(plan({ lines }, times, { minTurnaroundSeconds: 180 }).lines[0].trainSets).toBe(1);
  });

  it("change line where that saves a set, and only there", () => {
    const lines = { S: { route: "A 8 B", trainType: "S" }, R: { route: "A 8 C", trainType: "RE" } };
    const times = { "S>": "0 8", "S<": "15 23", "R>": "30 38", "R<": "45 53" };
    const shared = plan({ lines }, times);
    expect(shared.trainSetsWithoutLineChanges).toBe(2);
    expect(shared.withLineChanges.circulations).toMatchObject([
      { trainSets: 1, legs: [..."SSRR"].map((line) => ({ train: { line }, turnSeconds: 420 })) },
    ]);
    expect(plan({ lines }, times, { keepTrainTypes: true }).withLineChanges.trainSets).toBe(2);
    expect(plan({ lines }, { ...times, "R>": "0 8", "R<": "15 23" }).withLineChanges.circulations).toHaveLength(2);
  });

  it("return empty from the end of a one-way line, and not on a ring", () => {
    const lines = { S: { route: "A 20 B:5 10 C", oneWay: true }, O: { route: "D 10 E 10 F 10 D", oneWay: true } };
    expect(plan({ lines }, { "S>": "0 20 25 35", "O>": "0 10 10 20 20 30" }).lines).toMatchObject([
      {
        trainSets: 2,
        emptyRunsPerPeriod: 1,
        circulations: [{ legs: [{ emptyRunSeconds: 1800, turnSeconds: 85 * 60 }] }],
      },
      { trainSets: 1, emptyRunsPerPeriod: 0 },
    ]);
  });
});

it("times that run backwards give no negative number of sets and no negative occupation", () => {
  const scenario = scenarioOf({ lines: { S: "A 10 B" }, links: { "A-B": { tracks: 1 } } });
  const timetable = timetableOf(scenario, { "S>": "0 -130", "S<": "30 40" });
  expect(analyses.vehicles.run(timetable, {}).withLineChanges.trainSets).toBe(1);
  expect(analyses.metrics.run(timetable, {}).occupations[0].occupationPercent).toBe(18.33);
});
