/** Scenarios and steps for tests of solve runs. */
import { setTimeout as sleep } from "node:timers/promises";
import { range } from "../../src/common/collections.js";
import { Random } from "../../src/common/random.js";
import { PROGRESS, SOLVE } from "./operations.js";
import { documentOf, ref } from "./scenarioOf.js";

/** Solved to optimality at once. */
export const quickDocument = (fields = {}) => documentOf({ lines: { S1: "A 10 B:1 5 C", S2: "A 9 B" }, ...fields });

/** Lines through one hub with a tangle of connections: a timetable comes at once, and the proof never. */
export function endlessDocument() {
  const random = new Random(1);
  const codes = range(14).map((index) => `L${index}`);
  const lines = Object.fromEntries(codes.map((code) => [code, `${code}a 10 Hub:1-6 12 ${code}b`]));
  const names = codes.flatMap((code) => [`${code}>`, `${code}<`]);
  const connections = names.flatMap((from) =>
    names
      .filter((to) => to.slice(0, -1) !== from.slice(0, -1) && random.next() < 0.3)
      .map((to) => ({ point: "Hub", from: ref(from), to: ref(to), minSeconds: 60 * (2 + random.below(20)) })),
  );
  return documentOf({ lines, connections: connections.map((fields) => ({ ...fields, maxSeconds: 7200 })) });
}

export async function startRun(client, scenarioId, options = {}) {
  const { solveRun, userErrors } = (await client.query(SOLVE, { scenarioId, options })).solveRunStart;
  if (!solveRun) throw new Error(JSON.stringify(userErrors));
  return solveRun.id;
}

/** A run's events after `after`: up to the first that `isLast` picks, or else to the end. */
export async function followRun(client, id, { after = 0, isLast = (event) => !event } = {}) {
  const events = [];
  for await (const { solveRunProgress: event } of client.subscribe(PROGRESS, { id, after })) {
    events.push(event);
    if (isLast(event)) break;
  }
  return events;
}

export const hasTimetable = (event) => event.status === "RUNNING" && event.objectiveMinutes !== null;

export async function readRun(client, id, fields = "") {
  const query = `query ($id: ID!) { solveRun(id: $id) {
    status outcome attemptCount failureReason elapsedSeconds objectiveMinutes timetable { id objectiveMinutes } ${fields}
  } }`;
  return (await client.query(query, { id })).solveRun;
}

/** What is wrong with the whole life of a run, as its subscribers saw it. */
export function faultsOfLife(events, run) {
  const objectives = events.map((event) => event.objectiveMinutes ?? Infinity);
  const ends = events.filter(({ status }) => !["QUEUED", "RUNNING"].includes(status));
  return [
    events.some((event, index) => event.sequence !== index + 1) && "a gap or a repeat in its events",
    (ends.length !== 1 || ends[0] !== events.at(-1) || ends[0].status !== run.status) && "not exactly one end",
    objectives.some((objective, index) => objective > objectives[index - 1]) && "an objective that got worse",
    (run.timetable?.objectiveMinutes ?? Infinity) !== objectives.at(-1) && "another timetable than it announced",
  ].filter(Boolean);
}

/** The first truthy value of `check`. */
export async function until(check) {
  for (;;) {
    const value = await check();
    if (value) return value;
    await sleep(25);
  }
}
