import { afterAll, beforeAll, expect, test } from "vitest";
import { toTimetableDocument } from "../../src/scenario/timetable.js";
import { documentOf, scenarioOf, timetableOf } from "../support/scenarioOf.js";
import { startTestServer } from "../support/testServer.js";

let server;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

test("a scenario is aggregated, and a timetable of the result expands back to it", async () => {
  const document = documentOf({ lines: { S: "A 4 B:1 6 C" }, points: { B: { allowsCrossing: false } } });
  const { scenarioImport } = await server.query(
    `mutation ($content: String!) { scenarioImport(input: { format: SCENARIO, content: $content }) { scenario { id } } }`,
    { content: JSON.stringify(document) },
  );
  const { id } = scenarioImport.scenario;
  const { reduced, refused } = await server.query(
    `mutation ($id: ID!) {
      reduced: scenarioAggregate(id: $id) { scenario { id name } report { removedPoints after { eventCount } kept { reason points } } }
      refused: scenarioAggregate(id: $id, keep: ["X"]) { scenario { id } userErrors { code path } }
    }`,
    { id },
  );
  expect(reduced).toMatchObject({
    scenario: { name: "Test (aggregated)" },
    report: { removedPoints: ["B"], after: { eventCount: 4 }, kept: [{ reason: "TERMINUS", points: ["A", "C"] }] },
  });
  expect(refused).toMatchObject({ scenario: null, userErrors: [{ code: "UNKNOWN_CODE" }] });

  const times = timetableOf(scenarioOf({ lines: { S: "A 11 C" } }), { "S>": "0 11", "S<": "20 31" });
  const { timetableImport } = await server.query(
    `mutation ($id: ID!, $document: JSON!) { timetableImport(scenarioId: $id, input: { document: $document }) { timetable { id } } }`,
    { id: reduced.scenario.id, document: toTimetableDocument(times, 22) },
  );
  const expand = async (id) =>
    (
      await server.query(
        `mutation ($id: ID!) { timetableExpand(id: $id) { timetable { id scenario { id } violationCount document } userErrors { code } } }`,
        { id },
      )
    ).timetableExpand;
  const { timetable } = await expand(timetableImport.timetable.id);
  expect(timetable).toMatchObject({ scenario: { id }, violationCount: 0 });
  expect(timetable.document.itineraries[0].calls[1]).toEqual({
    point: "B",
    arrivalSeconds: 240,
    departureSeconds: 300,
  });
  expect((await expand(timetable.id)).userErrors).toEqual([{ code: "NOT_FOUND" }]);
});
