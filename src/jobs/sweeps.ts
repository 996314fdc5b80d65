/** Sweeps: run times vary so widely with the margin that the thesis (section 7.3) proposes to try several at once. */
import { sum } from "../common/arithmetic.js";
import { groupBy } from "../common/collections.js";
import { InputError } from "../common/inputError.js";
import type { SolveOptions } from "../planning/solveOptions.js";
import type { SolveRunStatus } from "../store/generated/client.js";
import type { Client } from "../store/openDatabase.js";
import { hasEnded } from "./run.js";

const MOST_RUNS = 1000;

type Sequential = NonNullable<SolveOptions["sequential"]>;

/** The values to try. A list that is left out leaves its option as it is. */
export interface SweepValues {
  methods?: SolveOptions["method"][];
  partitions?: Sequential["partition"][];
  marginsSeconds?: number[];
  seeds?: number[];
}

export interface SweepState {
  sweepId: string;
  status: SolveRunStatus;
  runCount: number;
  endedCount: number;
}

/**
 * The options of every run of one scenario. Seeds vary slowest, so that the first runs differ in what matters most.
 * Partitions and margins multiply only the runs that plan sequentially, and make that the default method.
 */
export function varyOptions(shared: SolveOptions, values: SweepValues, scenarioCount: number): SolveOptions[] {
  checkLists(values, scenarioCount);
  const { seeds, methods, partitions, marginsSeconds } = values;
  const stepList = partitions ? "partitions" : marginsSeconds ? "marginsSeconds" : undefined;
  const base: SolveOptions = { ...(stepList && { method: "sequential" }), ...shared };
  const seeded = seeds?.map((seed) => ({ ...base, seed })) ?? [base];
  const all = seeded.flatMap((options) => methods?.map((method) => ({ ...options, method })) ?? [options]);
  if (stepList && !all.some(plansInSteps)) {
    throw InputError.of("INVALID_OPTIONS", "Only the sequential method has these. Choose it, or remove them.", [
      stepList,
    ]);
  }
  const steps = (partitions?.map((partition) => ({ partition })) ?? [{}]).flatMap(
    (step): Sequential[] => marginsSeconds?.map((marginSeconds) => ({ ...step, marginSeconds })) ?? [step],
  );
  return all.flatMap((options) =>
    stepList && plansInSteps(options)
      ? steps.map((step) => ({ ...options, sequential: { ...options.sequential, ...step } }))
      : [options],
  );
}

function plansInSteps({ method, startMethod }: SolveOptions): boolean {
  return method === "sequential" || startMethod === "sequential";
}

/** Refuses a list that is empty or repeats a value. */
export function checkList(name: string, list: readonly unknown[]): void {
  if (list.length === 0) throw InputError.of("INVALID_VALUE", "The list is empty. Give at least one value.", [name]);
  if (new Set(list).size < list.length) throw InputError.of("DUPLICATE", "A value is given twice. Remove one.", [name]);
}

function checkLists(values: SweepValues, scenarioCount: number): void {
  let count = scenarioCount;
  for (const [name, list] of Object.entries(values) as [string, unknown[] | undefined][]) {
    if (list) checkList(name, list);
    count *= list?.length ?? 1;
  }
  if (count <= MOST_RUNS) return;
  const message = `These lists make ${count} combinations, and a sweep has ${MOST_RUNS} at most. Split it.`;
  throw InputError.of("SWEEP_TOO_LARGE", message);
}

/** One state for each of the ids, in their order. */
export async function readSweepStates(client: Client, ids: string[]): Promise<SweepState[]> {
  const where = { sweepId: { in: ids } };
  const counts = await client.solveRun.groupBy({ by: ["sweepId", "status"], where, _count: true });
  const bySweep = groupBy(counts, ({ sweepId }) => sweepId);
  return ids.map((sweepId) => {
    const groups = bySweep.get(sweepId) ?? [];
    return {
      sweepId,
      status: jointStatus(groups.map(({ status }) => status)),
      runCount: sum(groups.map(({ _count }) => _count)),
      endedCount: sum(groups.filter(hasEnded).map(({ _count }) => _count)),
    };
  });
}

/** Of equally good runs, the first. */
export function findBestRuns(client: Client, sweepIds: string[]): Promise<{ sweepId: string; id: string }[]> {
  return client.$queryRaw`
    SELECT DISTINCT ON (sweep_id) sweep_id AS "sweepId", id FROM solve_runs
    WHERE sweep_id = ANY(${sweepIds}::uuid[]) AND objective_minutes IS NOT NULL ORDER BY sweep_id, objective_minutes, id`;
}

function jointStatus(statuses: SolveRunStatus[]): SolveRunStatus {
  if (statuses.length === 1) return statuses[0];
  if (statuses.some((status) => !hasEnded({ status }))) return "RUNNING";
  return statuses.includes("CANCELLED") ? "CANCELLED" : "COMPLETED";
}
