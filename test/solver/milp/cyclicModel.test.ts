import { expect, test } from "vitest";
import { range } from "../../../src/common/collections.js";
import { Random } from "../../../src/common/random.js";
import { CYCLE_BASES } from "../../../src/solver/methodOptions.js";
import { classicalModel } from "../../../src/solver/milp/classicalModel.js";
import { cyclicModel } from "../../../src/solver/milp/cyclicModel.js";
import type { Program } from "../../../src/solver/milp/program.js";
import { bruteForce, smallNetwork } from "../../support/smallNetworks.js";

test("the width of a basis is the number of values within Odijk's bounds", () => {
  const narrow = { from: 0, to: 1, lower: 10, upper: 12, weight: 1, period: 60 };
  const activities = [
    { ...narrow, to: 2, upper: 68 },
    { ...narrow, from: 2, upper: 66 },
    narrow,
    { ...narrow, from: 1, to: 0, lower: 40, upper: 55 },
  ];
  const widthOf = (basis) => {
    const { cycleCount, width } = cyclicModel({ period: 60, eventCount: 3, activities }, basis, new Random(1));
    return [cycleCount, width];
  };
  // Around the two wide activities the narrow one closes a cycle of 8 to 124, and the other one of 60 to 189.
  expect(widthOf("largeIntervals")).toEqual([2, 2 + 3]);
  expect(widthOf("smallIntervals")).toEqual([2, 2 + 1]);
});

/** The objective of the program's start, or NaN if that breaks a bound or a row. */
function startObjective(program: Program): number {
  const { colLower, colUpper, colCost, rowLower, rowUpper, matrix, offset } = program.toModelData();
  const { start } = program;
  const rows = range(rowLower.length).map((row) => {
    const terms = range(matrix.starts[row + 1] - matrix.starts[row]).map((term) => matrix.starts[row] + term);
    return terms.reduce((total, term) => total + matrix.values[term] * start[matrix.indices[term]], 0);
  });
  const holds =
    start.every((value, column) => Number.isInteger(value) && value >= colLower[column] && value <= colUpper[column]) &&
    rows.every((value, row) => value >= rowLower[row] && value <= rowUpper[row]);
  return holds ? start.reduce((total, value, column) => total + colCost[column] * value, offset!) : NaN;
}

test("a start timetable is a complete solution of every model", () => {
  for (const seed of range(60)) {
    const network = smallNetwork(seed);
    const optimum = bruteForce(network);
    if (!optimum) continue;
    const start = optimum.times;
    const models = [
      classicalModel(network, { start }),
      ...CYCLE_BASES.map((basis) => cyclicModel(network, basis, new Random(seed), start)),
    ];
    for (const { program } of models) expect(startObjective(program), `seed ${seed}`).toBeCloseTo(optimum.objective);
  }
});
