import { expect, test } from "vitest";
import { suggestSeparations } from "../../src/scenario/suggestSeparations.js";
import { documentOf, ref } from "../support/scenarioOf.js";

const oneWay = (route, fields = {}) => ({ route, oneWay: true, ...fields });
const lines = {
  S1: oneWay("A 3 B 3 C 3 D 3 E 3 F"),
  S2: oneWay("X 3 A 3 B 3 C 3 D 3 E"),
  S3: oneWay("A 3 B 3 C 3 D 3 E 3 Y"),
  express: oneWay("A 2 (B) 2 (C) 2 (D) 2 E"),
  frequent: oneWay("A 3 B 3 C 3 D", { intervalSeconds: 1200 }),
  branch: oneWay("A 3 B 3 C 3 P 3 Q 3 R"),
};

test("lines with the same stops and interval make one separation, at every third common stop", () => {
  expect(suggestSeparations(documentOf({ lines }))).toEqual([
    { points: ["A", "D"], itineraries: [ref("S1>"), ref("S2>"), ref("S3>")] },
  ]);
});

test("nothing is suggested twice", () => {
  const separations = suggestSeparations(documentOf({ lines }));
  expect(suggestSeparations(documentOf({ lines, separations }))).toEqual([]);
});
