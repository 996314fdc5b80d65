import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { VERSION } from "../../../src/common/packageInfo.js";
import { findViolations } from "../../../src/evaluation/findViolations.js";
import { resolveScenario } from "../../../src/scenario/resolveScenario.js";
import { resolveTimetable } from "../../../src/scenario/timetable.js";
import { CANCEL, HISTORY, RESULT, SOLVE } from "../../support/operations.js";
import { documentOf } from "../../support/scenarioOf.js";
import {
  endlessDocument,
  faultsOfLife,
  followRun,
  hasTimetable,
  quickDocument,
  readRun,
  startRun,
} from "../../support/solveRuns.js";
import { storeScenario } from "../../support/storedScenario.js";
import { startTestServer } from "../../support/testServer.js";

const START = `mutation ($scenarioId: ID!, $options: SolveOptionsInput, $priority: Int, $key: String, $revision: Int) {
  solveRunStart(
    scenarioId: $scenarioId, options: $options, priority: $priority, idempotencyKey: $key, expectedRevision: $revision
  ) { solveRun { id queuePosition } userErrors { code path } }
}`;
const SWEEP = `mutation ($input: SweepInput!, $key: String) {
  sweepStart(input: $input, idempotencyKey: $key) {
    sweep { id status runCount solveRuns { nodes { id method seed queuePosition } } }
    userErrors { code path }
  }
}`;
const RENAME = `mutation ($id: ID!) { scenarioUpdate(id: $id, input: { name: "Renamed" }) { scenario { revision } } }`;

describe("with a worker in another server", () => {
  let server, solver, quick, endless;
  beforeAll(async () => {
    server = await startTestServer();
    solver = await startTestServer({ worker: true, env: { DATABASE_URL: server.database.url } });
    quick = await storeScenario(server, quickDocument());
    endless = await storeScenario(server, endlessDocument());
  });
  afterAll(() => Promise.all([server.stop(), solver.stop()]));

  it("solves, tells its progress and keeps a valid timetable", async () => {
    const { solveRun } = (await server.query(SOLVE, { scenarioId: quick })).solveRunStart;
    const { id } = solveRun;
    expect(solveRun.status).toBe("QUEUED");
    const events = await followRun(server, id);

    const result = (await server.query(RESULT, { id })).solveRun;
    expect(result).toMatchObject({ status: "COMPLETED", outcome: "OPTIMAL", scenarioRevision: 1 });
    expect(result.lowerBoundMinutes).toBe(result.timetable.objectiveMinutes);
    expect(findViolations(resolveTimetable(resolveScenario(quickDocument()), result.timetable.document))).toEqual([]);
    expect(faultsOfLife(events, result)).toEqual([]);
    expect(await followRun(server, id, { after: 2 })).toEqual(events.slice(2));
    expect(await followRun(server, id, { after: events.length })).toEqual([]);

    const fields =
      "convergence { objectiveMinutes } events { totalCount } timetable { solveRun { id } } productVersion";
    const run = await readRun(server, id, fields);
    expect(run).toMatchObject({ events: { totalCount: events.length }, productVersion: VERSION });
    expect(run.convergence.at(-1).objectiveMinutes).toBe(result.timetable.objectiveMinutes);
    expect(run.timetable.solveRun.id).toBe(id);
    const { endCursor } = (await readRun(server, id, "events(first: 1) { pageInfo { endCursor } }")).events.pageInfo;
    const page = await readRun(
      server,
      id,
      `events(first: 2, after: "${endCursor}") { nodes { sequence status createdAt } }`,
    );
    expect(events.slice(1, 3)).toMatchObject(page.events.nodes.map(({ sequence, status }) => ({ sequence, status })));
    expect((await server.query(HISTORY, { first: 1 })).solveRuns.nodes).toMatchObject([
      { id, scenario: { id: quick } },
    ]);
    expect(await (await solver.fetch("/metrics")).text()).toContain(
      'taktwerk_runs_ended_total{status="COMPLETED",outcome="OPTIMAL"} 1',
    );
  });

  it("keeps the proof that there is no timetable", async () => {
    const blocked = documentOf({ lines: { S1: "A 40 B" }, links: { "A-B": { tracks: 1 } } });
    const id = await startRun(server, await storeScenario(server, blocked));
    await followRun(server, id);
    expect(await readRun(server, id, "lowerBoundMinutes conflict { message }")).toMatchObject({
      status: "COMPLETED",
      outcome: "INFEASIBLE",
      timetable: null,
      lowerBoundMinutes: null,
      conflict: { message: expect.stringContaining("S1") },
    });
  });

  it("shows the best timetable while it runs, and keeps it when cancelled", async () => {
    const id = await startRun(server, endless, { timeLimitSeconds: 600 });
    const early = await followRun(server, id, { isLast: hasTimetable });
    const running = await readRun(server, id);
    expect(running).toMatchObject({ status: "RUNNING", outcome: null });
    expect(running.timetable.objectiveMinutes).toBeLessThanOrEqual(early.at(-1).objectiveMinutes);

    for (let time = 0; time < 2; time++) {
      expect((await server.query(CANCEL, { id })).solveRunCancel.solveRun.status).toBe("CANCELLED");
    }
    const run = await readRun(server, id);
    expect(run).toMatchObject({ outcome: "FEASIBLE", timetable: { id: running.timetable.id } });
    expect(faultsOfLife([...early, ...(await followRun(server, id, { after: early.length }))], run)).toEqual([]);
  });

  it("repeats a run on its own input, whatever has been edited since", async () => {
    const scenarioId = await storeScenario(server, quickDocument());
    const id = await startRun(server, scenarioId, { method: "CYCLIC", seed: 7 });
    await server.query(RENAME, { id: scenarioId });
    const { solveRun } = (
      await server.query(
        `mutation ($id: ID!) { solveRunRepeat(id: $id) {
          solveRun { id method seed scenarioRevision scenarioDocument original { id } }
        } }`,
        { id },
      )
    ).solveRunRepeat;
    expect(solveRun).toMatchObject({ method: "CYCLIC", seed: 7, scenarioRevision: 1, original: { id } });
    expect(solveRun.scenarioDocument).toEqual(quickDocument());
    expect((await followRun(server, solveRun.id)).at(-1).status).toBe("COMPLETED");
  });

  it("follows a sweep to its best run, and tells of each run's start and end", async () => {
    const slower = await storeScenario(server, quickDocument({ lines: { S1: "A 30 B", S2: "A 30 B" } }));
    const faster = await storeScenario(server, quickDocument());
    const { sweep } = (await server.query(SWEEP, { input: { scenarioIds: [slower, faster] } })).sweepStart;
    const states = [];
    const progress = `subscription ($id: ID!) {
      sweepProgress(id: $id) { status endedCount bestRun { scenario { id } } }
    }`;
    for await (const { sweepProgress } of server.subscribe(progress, { id: sweep.id })) states.push(sweepProgress);
    expect(states.at(-1)).toEqual({ status: "COMPLETED", endedCount: 2, bestRun: { scenario: { id: faster } } });

    const statuses = [];
    const changes = `subscription ($id: ID!) { solveRunChanges(scenarioId: $id, after: 0) { status solveRun { id } } }`;
    for await (const { solveRunChanges: change } of server.subscribe(changes, { id: faster })) {
      expect(change.solveRun.id).toBe(sweep.solveRuns.nodes[1].id);
      if (statuses.push(change.status) === 3) break;
    }
    expect(statuses).toEqual(["QUEUED", "RUNNING", "COMPLETED"]);
  });
});

describe("the queue", () => {
  async function idleServer(env = {}) {
    const server = await startTestServer({ env });
    onTestFinished(() => server.stop());
    const scenarioId = await storeScenario(server, quickDocument());
    const start = async (variables = {}) => (await server.query(START, { scenarioId, ...variables })).solveRunStart;
    const sweep = async (input, key = null) =>
      (await server.query(SWEEP, { input: { scenarioIds: [scenarioId], ...input }, key })).sweepStart;
    return { server, scenarioId, start, sweep };
  }

  it("is worked in the order of its positions, without the cancelled runs", async () => {
    const { server, start, sweep } = await idleServer();
    const low = (await start({ priority: -1 })).solveRun.id;
    const [first, cancelled, third] = (await sweep({ seeds: [1, 2, 3] })).sweep.solveRuns.nodes.map(({ id }) => id);
    const urgent = (await start({ priority: 5 })).solveRun.id;
    await server.query(CANCEL, { id: cancelled });
    const order = [urgent, first, third, low];
    const read = (fields) => Promise.all(order.map((id) => readRun(server, id, fields)));
    expect((await read("queuePosition")).map((run) => run.queuePosition)).toEqual([1, 2, 3, 4]);

    const solver = await startTestServer({ worker: true, env: { DATABASE_URL: server.database.url } });
    onTestFinished(() => solver.stop());
    await followRun(server, low);
    const starts = (await read("startedAt")).map((run) => run.startedAt);
    expect(starts).toEqual(starts.toSorted());
    expect(await readRun(server, cancelled, "queuePosition")).toMatchObject({
      status: "CANCELLED",
      outcome: "UNKNOWN",
      attemptCount: 0,
      queuePosition: null,
    });
  });

  it("starts one run for one key, and holds a caller to its limit", async () => {
    const { server, scenarioId, start, sweep } = await idleServer({ TAKTWERK_MAX_QUEUED_RUNS: "3" });
    const retry = () => start({ key: "a", revision: 1 });
    const answers = await Promise.all([retry(), retry(), retry()]);
    await server.query(RENAME, { id: scenarioId });
    answers.push(await retry());
    expect(new Set(answers.map(({ solveRun }) => solveRun.id)).size).toBe(1);
    expect((await start({ key: "a" })).userErrors).toEqual([
      { code: "IDEMPOTENCY_KEY_REUSED", path: ["idempotencyKey"] },
    ]);

    expect((await sweep({ seeds: [1, 2, 3] })).userErrors[0].code).toBe("TOO_MANY_QUEUED_RUNS");
    expect((await sweep({ seeds: [1] }, "a")).sweep.id).toBe((await sweep({ seeds: [1] }, "a")).sweep.id);
    const late = await Promise.all([start(), start(), start()]);
    expect(late.filter(({ solveRun }) => solveRun)).toHaveLength(1);
    expect(await server.query("{ solveRuns { totalCount } sweeps { totalCount } }")).toEqual({
      solveRuns: { totalCount: 3 },
      sweeps: { totalCount: 1 },
    });
    expect(await (await server.fetch("/metrics")).text()).toContain('taktwerk_runs{status="QUEUED"} 3');
  });

  it("varies margins only for the sequential method, and cancels a sweep as a whole", async () => {
    const { server, sweep } = await idleServer();
    const started = (await sweep({ methods: ["CYCLIC", "SEQUENTIAL"], marginsSeconds: [120, 480], seeds: [1, 2] }))
      .sweep;
    expect(started.solveRuns.nodes.map(({ method, seed, queuePosition }) => [queuePosition, seed, method])).toEqual([
      [1, 1, "CYCLIC"],
      [2, 1, "SEQUENTIAL"],
      [3, 1, "SEQUENTIAL"],
      [4, 2, "CYCLIC"],
      [5, 2, "SEQUENTIAL"],
      [6, 2, "SEQUENTIAL"],
    ]);
    const { options } = await readRun(
      server,
      started.solveRuns.nodes[2].id,
      "options { sequential { marginSeconds } }",
    );
    expect(options.sequential.marginSeconds).toBe(480);
    const cancel = `mutation ($id: ID!) { sweepCancel(id: $id) { sweep { status endedCount bestRun { id } } } }`;
    expect((await server.query(cancel, { id: started.id })).sweepCancel.sweep).toEqual({
      status: "CANCELLED",
      endedCount: 6,
      bestRun: null,
    });
  });

  it("refuses faulty requests with the place of the fault, and stores nothing", async () => {
    const { server, scenarioId, start, sweep } = await idleServer();
    const many = Array.from({ length: 40 }, (_, index) => index);
    const grouped = { method: "SEQUENTIAL", sequential: { groups: [["S1"]] } };
    const refusals = [
      [start({ scenarioId: "nothing" }), "NOT_FOUND", "scenarioId"],
      [start({ revision: 5 }), "STALE_REVISION", "expectedRevision"],
      [start({ priority: 101 }), "INVALID_VALUE", "priority"],
      [start({ key: "a\0" }), "INVALID_VALUE", "idempotencyKey"],
      [start({ options: { timeLimitSeconds: -1 } }), "INVALID_VALUE", "options.timeLimitSeconds"],
      [sweep({ scenarioIds: [] }), "INVALID_VALUE", "input.scenarioIds"],
      [sweep({ scenarioIds: [scenarioId, "nothing"] }), "NOT_FOUND", "input.scenarioIds.1"],
      [sweep({ seeds: [1, 1] }), "DUPLICATE", "input.seeds"],
      [sweep({ marginsSeconds: [-1] }), "INVALID_VALUE", "input.marginsSeconds.0"],
      [sweep({ marginsSeconds: [60], methods: ["CYCLIC"] }), "INVALID_OPTIONS", "input.marginsSeconds"],
      [
        sweep({ partitions: ["ALTERNATING"], options: grouped }),
        "INVALID_OPTIONS",
        "input.options.sequential.partition",
      ],
      [sweep({ marginsSeconds: many, seeds: many }), "SWEEP_TOO_LARGE", "input"],
    ];
    for (const [answer, code, path] of refusals) {
      expect((await answer).userErrors).toEqual([{ code, path: path.split(".") }]);
    }
    expect((await server.query(CANCEL, { id: scenarioId })).solveRunCancel.userErrors[0].code).toBe("NOT_FOUND");
    expect((await server.query("{ solveRuns { totalCount } }")).solveRuns.totalCount).toBe(0);
  });
});
