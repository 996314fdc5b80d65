/** The tabs that GraphiQL opens with. Run from left to right, they work on an empty server. */

/** Variables with one of these values get the id that the query finds. */
export const NEWEST: Record<string, string> = {
  NEWEST_SCENARIO: "{ list: scenarios(first: 1) { nodes { id } } }",
  NEWEST_RUN: "{ list: solveRuns(first: 1) { nodes { id } } }",
};

const route = (...points: string[]): object[] =>
  points.map((point, index) => ({
    point,
    ...(index > 0 && { drivingSeconds: 420 }),
    ...(index === 1 && { minDwellSeconds: 60, maxDwellSeconds: 300 }),
  }));

const valley = {
  format: "taktwerk-scenario",
  version: 1,
  name: "Valley line",
  points: [
    { code: "A", name: "Aubach" },
    { code: "B", name: "Brunnegg" },
    { code: "C", name: "Castell" },
  ],
  links: [
    { code: "A-B", from: "A", to: "B", tracks: 1 },
    { code: "B-C", from: "B", to: "C", tracks: 1 },
  ],
  lines: [
    {
      code: "S1",
      intervalSeconds: 1800,
      itineraries: [
        { direction: "OUTBOUND", calls: route("A", "B", "C") },
        { direction: "INBOUND", calls: route("C", "B", "A") },
      ],
    },
  ],
};

export const EXAMPLES: { query: string; variables?: Record<string, unknown> }[] = [
  {
    query: `# Run a tab with Ctrl-Enter. From left to right,
# the tabs lead from a file to its timetable.
#
# If the server needs a key, add under Headers:
#   { "Authorization": "Bearer tw_..." }
query Scenarios {
  caller { name role }
  scenarios(first: 10) {
    totalCount
    nodes { id name revision }
  }
}
`,
  },
  {
    query: `# "content" is the text of a file: here, of a
# scenario with one single-track line.
mutation Import($content: String!) {
  scenarioImport(input: { content: $content }) {
    scenario { id name revision }
    warnings { code message }
    userErrors { code message path }
  }
}
`,
    variables: { content: JSON.stringify(valley) },
  },
  {
    query: `# This page replaces NEWEST_SCENARIO and NEWEST_RUN
# with their ids. Your own client passes the ids
# that it got back.
mutation Solve($scenarioId: ID!) {
  solveRunStart(
    scenarioId: $scenarioId
    options: { timeLimitSeconds: 20 }
  ) {
    solveRun { id status }
    userErrors { code message path }
  }
}
`,
    variables: { scenarioId: "NEWEST_SCENARIO" },
  },
  {
    query: `# Replays the run so far, and follows it live.
subscription Progress($id: ID!) {
  solveRunProgress(id: $id) {
    sequence
    status
    elapsedSeconds
    objectiveMinutes
    lowerBoundMinutes
    message
  }
}
`,
    variables: { id: "NEWEST_RUN" },
  },
  {
    query: `query Timetable($id: ID!) {
  solveRun(id: $id) {
    status
    outcome
    timetable {
      objectiveMinutes
      document
    }
  }
}
`,
    variables: { id: "NEWEST_RUN" },
  },
];
