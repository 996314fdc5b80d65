/** The operations that existing clients send. They must keep working as they are. */

export const IMPORT = `mutation Import($input: ScenarioImportInput!) {
  scenarioImport(input: $input) {
    scenario { id name revision }
    warnings { code message }
    userErrors { code message path }
  }
}`;

export const SCENARIO_DOCUMENT = `query ScenarioDocument($id: ID!) { scenario(id: $id) { id revision document } }`;

export const SOLVE = `mutation Solve($scenarioId: ID!, $options: SolveOptionsInput) {
  solveRunStart(scenarioId: $scenarioId, options: $options) {
    solveRun { id status }
    userErrors { code message path }
  }
}`;

export const CANCEL = `mutation Cancel($id: ID!) {
  solveRunCancel(id: $id) {
    solveRun { id status }
    userErrors { code message path }
  }
}`;

export const PROGRESS = `subscription Progress($id: ID!, $after: Int) {
  solveRunProgress(id: $id, after: $after) { sequence status elapsedSeconds objectiveMinutes lowerBoundMinutes message }
}`;

export const RESULT = `query Result($id: ID!) {
  solveRun(id: $id) {
    id status outcome scenarioRevision lowerBoundMinutes
    timetable { id objectiveMinutes document }
  }
}`;

export const HISTORY = `query History($first: Int!, $after: String) {
  solveRuns(first: $first, after: $after) {
    totalCount
    nodes { id status outcome createdAt scenario { id name } timetable { objectiveMinutes } }
    pageInfo { hasNextPage endCursor }
  }
}`;
