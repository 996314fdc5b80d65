import { describe, expect, it } from "vitest";
import { range } from "../../src/common/collections.js";
import { Random } from "../../src/common/random.js";
import { findViolations } from "../../src/evaluation/findViolations.js";
import { objectiveMinutes } from "../../src/evaluation/objective.js";
import { findClash, headwaySeconds, trackPassages } from "../../src/evaluation/passages.js";
import { resolveScenario } from "../../src/scenario/resolveScenario.js";
import { randomScenario, randomTimetable } from "../support/randomScenario.js";
import { ref, scenarioOf, timetableOf } from "../support/scenarioOf.js";

const check = (description, times) => findViolations(timetableOf(scenarioOf(description), times));
const misses = (description, times) => check(description, times).map(({ rule, bySeconds }) => [rule, bySeconds / 60]);
const oneWay = (route, fields = {}) => ({ route, oneWay: true, ...fields });

describe("one train", () => {
  const lines = { S: oneWay("A 10 B:2 10 C") };

  it.each([
    ["0 10 12 22", []],
    ["59 74 79 90", []],
    ["0 9 12 22", [["TRIP", 1]]],
    ["0 17 19 29", [["TRIP", 2]]],
    ["0 11 12 22", [["DWELL", 1]]],
    ["0 10 16 26", [["DWELL", 1]]],
    ["0 15 20 35", [["JOURNEY", 3]]],
    ["61 71 73 83", [["FIRST_DEPARTURE", 2]]],
    ["-1 9 11 21", [["FIRST_DEPARTURE", 1]]],
    ["0 10 12 22.25", [["TIME_GRID", 0.25]]],
  ])("at %s breaks %j", (times, expected) => {
    expect(misses({ lines }, { "S>": times })).toEqual(expected);
  });

  it("says which rule, which train, where, when and by how much", () => {
    expect(check({ lines }, { "S>": "55 65 68 77" })).toEqual([
      {
        rule: "TRIP",
        trains: [{ line: "S", direction: "OUTBOUND", departureSeconds: 3300 }],
        link: "B-C",
        track: 1,
        atSeconds: 480,
        everySeconds: 3600,
        bySeconds: 60,
        message: "At minute 08:00, S/OUTBOUND runs from B to C in 9 min, 1 min under the minimum of 10 min.",
      },
    ]);
  });
});

describe("trains on tracks", () => {
  const two = { lines: { F: oneWay("A 10 B", { category: "FAST" }), S: oneWay("A 14 B") } };

  it.each([
    ["0 10", "2 16", []],
    ["0 10", "1 15", [["FOLLOWING", 1]]],
    ["6 16", "0 14", []],
    ["3 13", "0 14", [["FOLLOWING", 3]]],
    ["59 69", "0 14", [["FOLLOWING", 1]]],
  ])("fast at %s and slow at %s break %j", (fast, slow, expected) => {
    expect(misses(two, { "F>": fast, "S>": slow })).toEqual(expected);
  });

  it("takes the headway for the order of the categories, and none where they are ignored", () => {
    const times = { "F>": "0 10", "S>": "2 16" };
    const on = (link) => misses({ ...two, links: { "A-B": link } }, times);
    expect(on({ headwaySeconds: { fastAfterRegional: 300 } })).toEqual([]);
    expect(on({ headwaySeconds: { regionalAfterFast: 300 } })).toEqual([["FOLLOWING", 3]]);
    expect(on({ headwaySeconds: { regionalAfterFast: 300 }, ignoreHeadways: true })).toEqual([]);
  });

  it("names the very trains of a 20 and a 30 minute line that clash", () => {
    const lines = { X: oneWay("A 5 B", { intervalSeconds: 1200 }), Y: oneWay("A 5 B", { intervalSeconds: 1800 }) };
    expect(check({ lines }, { "X>": "0 5", "Y>": "11 16" })).toMatchObject([
      { trains: [{ departureSeconds: 2400 }, { departureSeconds: 2460 }], atSeconds: 2460, everySeconds: 3600 },
    ]);
  });

  it("finds a line that blocks its own next train", () => {
    const lines = { S: oneWay("A 5 B", { intervalSeconds: 60 }) };
    expect(check({ lines }, { "S>": "0 5" })).toMatchObject([
      { rule: "FOLLOWING", bySeconds: 60, trains: [{ departureSeconds: 0 }, { departureSeconds: 60 }] },
    ]);
  });

  it("keeps opposing trains apart on single track only", () => {
    const times = { "S>": "0 10", "S<": "10 20" };
    expect(misses({ lines: { S: "A 10 B" } }, times)).toEqual([]);
    expect(misses({ lines: { S: "A 10 B" }, links: { "A-B": { tracks: 1 } } }, times)).toEqual([["OPPOSING", 0.5]]);
  });

  it("lets trains meet and overtake only where a point allows it", () => {
    const meeting = { lines: { S: "A 10 B:2 10 C" }, links: { "A-B": { tracks: 1 }, "B-C": { tracks: 1 } } };
    const meets = { "S>": "0 10 12 22", "S<": "0 10 12 22" };
    const overtaking = { lines: { S: oneWay("A 10 B:6 10 C"), F: oneWay("A 10 (B) 10 C") } };
    const overtakes = { "S>": "0 10 16 26", "F>": "3 13 13 23" };
    const points = { B: { allowsCrossing: false } };
    expect([...check(meeting, meets), ...check(overtaking, overtakes)]).toEqual([]);
    expect(misses({ ...meeting, points }, meets)).toEqual([["NO_CROSSING", 2]]);
    expect(check({ ...overtaking, points }, overtakes)[0].message).toContain("F/OUTBOUND overtakes S/OUTBOUND at B");
  });

  it("agrees with trains that are rolled out and compared one by one", () => {
    const outcomes = new Set();
    for (const seed of range(60)) {
      const timetable = randomTimetable(resolveScenario(randomScenario(seed)), new Random(seed));
      for (const { link, passages } of trackPassages(timetable)) {
        const copies = ({ line, forward, enterSeconds, leaveSeconds }) =>
          range(13)
            .map((n) => (n - 6) * line.intervalSeconds)
            .map((by) => ({ line, forward, enter: enterSeconds + by, leave: leaveSeconds + by }));
        const behind = (x, y) =>
          (x.forward === y.forward ? Math.min(y.enter - x.enter, y.leave - x.leave) : y.enter - x.leave) >=
          headwaySeconds(x, y, link);
        for (const a of passages) {
          for (const b of passages) {
            const clashes = copies(a).some((x) =>
              copies(b).some((y) => !(a === b && x.enter === y.enter) && !behind(x, y) && !behind(y, x)),
            );
            if (clashes !== (findClash(a, b, link) !== undefined)) expect.fail(`seed ${seed}`);
            outcomes.add(clashes);
          }
        }
      }
    }
    expect(outcomes.size).toBe(2);
  });
});

describe("requirements", () => {
  const lines = { S: "A 10 B", T: oneWay("B 10 C", { intervalSeconds: 1800 }) };
  const times = { "S>": "45 55", "S<": "7 17", "T>": "26 36" };
  const arrival = ref("S>", { event: "ARRIVAL" });

  it.each([
    ["CONNECTION", "connections", { point: "B", from: ref("S>"), to: ref("T>") }, "maxSeconds", 1860, -60],
    ["TURNAROUND", "turnarounds", { from: ref("S>"), to: ref("S<"), minSeconds: 300 }, "maxSeconds", 720, -60],
    ["SEPARATION", "separations", { points: ["B"], itineraries: [ref("S<"), ref("T>")] }, "toleranceSeconds", 540, -60],
    [
      "POINT_HEADWAY",
      "pointHeadways",
      { point: "B", first: ref("T>", { event: "DEPARTURE" }), second: arrival },
      "seconds",
      60,
      60,
    ],
    ["TIME_WINDOW", "timeWindows", { point: "B", at: arrival, latestSeconds: 3900 }, "earliestSeconds", 3300, 60],
    ["SYMMETRY", "symmetries", { line: "S" }, "toleranceSeconds", 120, -60],
    ["HUB", "hubs", { point: "B", lines: ["S"] }, "toleranceSeconds", 420, -60],
  ])("%s holds at its bound and breaks a minute beyond", (rule, section, item, field, bound, step) => {
    const at = (value) => check({ lines, [section]: [{ ...item, [field]: value }] }, times);
    expect(at(bound)).toEqual([]);
    expect(at(bound + step)[0]).toMatchObject({ rule, ruleIndex: 0, bySeconds: 60 });
  });

  it("counts every train and each wait once in the objective", () => {
    const scenario = scenarioOf({
      lines: { ...lines, S: { route: "A 10 B", weight: 2 } },
      connections: [{ point: "B", from: ref("S>"), to: ref("T>"), priority: 2 }],
      turnarounds: [{ from: ref("S>"), to: ref("S<"), minSeconds: 300, weight: 0.1 }],
    });
    expect(objectiveMinutes(timetableOf(scenario, times))).toBeCloseTo(2 * 20 + 2 * 10 + 31 * 0.25 + 12 * 0.1, 6);
  });
});
