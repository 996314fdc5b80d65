import { present } from "./draft.js";
import type { Review } from "./review.js";

/** The solver's time and memory grow with the number of ticks in a period. */
const MOST_TICKS = 14_400;

/** Checks the time grid, the points and the links. */
export function checkInfrastructure(review: Review): void {
  checkGrid(review);
  for (const [link, index] of present(review.document.links)) {
    review.find("point", link.from, ["links", index, "from"]);
    review.find("point", link.to, ["links", index, "to"]);
    if (link.from !== undefined && link.from === link.to) {
      const message = `The link starts and ends at "${link.to}". Give two different points; a loop needs a point on it.`;
      review.report("INVALID_LINK", ["links", index, "to"], message);
    }
  }
}

function checkGrid(review: Review): void {
  if (!review.grid) return;
  const { periodSeconds, resolutionSeconds } = review.grid;
  const grid = `The resolution of ${resolutionSeconds} s`;
  if (periodSeconds % resolutionSeconds !== 0) {
    const message = `${grid} does not divide the period of ${periodSeconds} s. Choose one that does.`;
    review.report("INVALID_RESOLUTION", ["resolutionSeconds"], message);
  } else if (periodSeconds / resolutionSeconds > MOST_TICKS) {
    const message = `${grid} cuts the period into more than ${MOST_TICKS} steps. Give at least ${Math.ceil(periodSeconds / MOST_TICKS)}.`;
    review.report("INVALID_RESOLUTION", ["resolutionSeconds"], message);
  }
}
