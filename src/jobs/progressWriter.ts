/** Stores a solver's progress as numbered events, each in one transaction with the timetable that it announces. */
import { headlineMetrics } from "../evaluation/headlineMetrics.js";
import type { PlanProgress } from "../planning/planResult.js";
import type { HeadlineMetrics } from "../scenario/headlineMetrics.js";
import type { Scenario } from "../scenario/scenario.js";
import { resolveTimetable } from "../scenario/timetable.js";
import type { TimetableDocument } from "../scenario/timetableDocument.js";
import type { Client } from "../store/openDatabase.js";
import { improveTimetable, saveTimetable } from "../store/timetables.js";
import { writeWhileHeld } from "./attempt.js";
import { notifyFollowers } from "./changeStatus.js";
import type { JobServices, Run } from "./run.js";

export interface ProgressWriter {
  /** Its time counts from the run's first start. */
  add(progress: PlanProgress): void;
  /** Resolves when all that was added is stored. */
  drain(): Promise<void>;
}

/** What a run's row says of its timetable. */
type Found = { timetableId: string } & Partial<Omit<HeadlineMetrics, "violationCount">>;

/** `onFailure` hears at once of a fault that `drain` will throw. */
export function createProgressWriter(
  services: JobServices,
  claimed: Run,
  scenario: Scenario,
  onFailure: () => void,
): ProgressWriter {
  let waiting: PlanProgress[] = [];
  let writing = Promise.resolve();
  let { lastSequence } = claimed;

  async function write(): Promise<void> {
    const batch = waiting;
    waiting = [];
    const sequence = (lastSequence += batch.length);
    await writeWhileHeld(services, claimed, batch[batch.length - 1].elapsedSeconds, async ({ client }, run) => {
      if (run.lastSequence < sequence) await storeProgress(client, run, scenario, batch);
    });
  }

  return {
    add(progress) {
      if (waiting.length === 0) (writing = writing.then(write)).catch(onFailure);
      // A timetable that is overtaken while it waits is neither stored nor announced.
      const earlier = progress.timetable ? waiting.map((news) => ({ ...news, timetable: undefined })) : waiting;
      waiting = [...earlier.filter((news) => news.timetable ?? news.step ?? news.message), progress];
    },
    drain: () => writing,
  };
}

async function storeProgress(client: Client, run: Run, scenario: Scenario, batch: PlanProgress[]): Promise<void> {
  let { objectiveMinutes, lowerBoundMinutes, firstFeasibleSeconds, lastSequence } = run;
  let found: Found | undefined;
  const events = [];
  for (const progress of batch) {
    const { timetable, elapsedSeconds } = progress;
    if (timetable) found = await storeTimetable(client, run, scenario, timetable);
    objectiveMinutes = found?.objectiveMinutes ?? objectiveMinutes;
    if (objectiveMinutes !== null) firstFeasibleSeconds ??= elapsedSeconds;
    lowerBoundMinutes = higherBound(lowerBoundMinutes, progress.lowerBoundMinutes);
    const state = { status: run.status, elapsedSeconds, objectiveMinutes, lowerBoundMinutes };
    events.push({ runId: run.id, sequence: ++lastSequence, ...state, message: describe(progress) });
  }
  const data = { ...found, lowerBoundMinutes, firstFeasibleSeconds, lastSequence };
  await client.solveRun.updateMany({ where: { id: run.id }, data });
  await client.solveRunEvent.createMany({ data: events });
  await notifyFollowers(client, [run]);
}

/** A run has one timetable, whose times it improves. Once that is published it stays as it is, and the run gets another. */
async function storeTimetable(
  client: Client,
  run: Run,
  scenario: Scenario,
  document: TimetableDocument,
): Promise<Found> {
  const { scenarioId, scenarioRevision, author } = run;
  const times = { document, metrics: headlineMetrics(resolveTimetable(scenario, document)) };
  const timetableId =
    run.timetableId && (await improveTimetable(client, run.timetableId, times))
      ? run.timetableId
      : (await saveTimetable(client, { scenarioId, scenarioRevision, author, origin: "SOLVED", ...times })).id;
  // A relaxed timetable is not valid, so its figures must not rank among those of valid ones.
  const { violationCount, ...figures } = times.metrics;
  return { timetableId, ...(violationCount === 0 && figures) };
}

/** A bound that an earlier attempt has proven still holds. */
export function higherBound(stored: number | null, found: number | undefined): number | null {
  return found === undefined ? stored : Math.max(stored ?? found, found);
}

function describe({ message, timetable }: PlanProgress): string | undefined {
  if (message) return message;
  if (timetable) return timetable.relaxations?.length ? "Found a timetable with relaxations." : "Found a timetable.";
  return undefined;
}
