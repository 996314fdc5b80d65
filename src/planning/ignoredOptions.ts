import type { SolveOptions } from "./solveOptions.js";

/** A warning for each method that has options but will not run. It is no fault: a sweep shares options between methods. */
export function ignoredOptionWarnings(options: SolveOptions): string[] {
  const { method = "auto", startMethod, cycleBasis, sequential, geographical } = options;
  const givenFor = {
    cyclic: namesOfGiven({ cycleBasis }),
    sequential: namesOfGiven(sequential),
    geographical: namesOfGiven(geographical),
  };
  return Object.entries(givenFor)
    .filter(([owner, names]) => names.length > 0 && owner !== method && owner !== startMethod)
    .map(
      ([owner, names]) =>
        `The method ${method} ignores the options of the method ${owner}: ${names.join(", ")}. Choose that method, or remove them.`,
    );
}

function namesOfGiven(options: object = {}): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : name));
}
