/**
 * A reporting script: pages through the completed solve runs, and shows the best of each scenario.
 *
 *     node examples/report.js
 *
 * TAKTWERK_URL names the server and TAKTWERK_KEY a viewer's key, if the server needs one.
 */
import { request } from "./request.js";

const PAGE = `query ($after: String) {
  solveRuns(filter: { statuses: [COMPLETED] }, first: 200, after: $after) {
    nodes { objectiveMinutes method author scenario { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`;

async function* completedRuns() {
  for (let after = null, more = true; more;) {
    const { nodes, pageInfo } = (await request(PAGE, { after })).solveRuns;
    yield* nodes;
    ({ endCursor: after, hasNextPage: more } = pageInfo);
  }
}

const rows = new Map();
for await (const { scenario, objectiveMinutes, method, author } of completedRuns()) {
  const row = rows.get(scenario.id) ?? { scenario: scenario.name, runs: 0 };
  row.runs++;
  if (objectiveMinutes !== null && objectiveMinutes < (row.bestMinutes ?? Infinity)) {
    Object.assign(row, { bestMinutes: objectiveMinutes, method, author });
  }
  rows.set(scenario.id, row);
}
console.table([...rows.values()]);
