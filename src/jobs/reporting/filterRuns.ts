/** The run history as SQL: `run`, with its `scenario` and `timetable`. Postgres drops the joins that a query leaves unused. */
import { Prisma, type SolveOutcome, type SolveRunStatus } from "../../store/generated/client.js";

export const FIGURES = {
  OBJECTIVE_MINUTES: "run.objective_minutes",
  ELAPSED_SECONDS: "run.elapsed_seconds",
  TRIP_MINUTES: "timetable.trip_minutes",
  DWELL_MINUTES: "timetable.dwell_minutes",
  CONNECTION_MINUTES: "timetable.connection_minutes",
  TURNAROUND_MINUTES: "timetable.turnaround_minutes",
  EXTRA_JOURNEY_MINUTES: "timetable.extra_journey_minutes",
  MEAN_CONNECTION_WAIT_SECONDS: "timetable.mean_connection_wait_seconds",
  MIN_HEADWAY_BUFFER_SECONDS: "timetable.min_headway_buffer_seconds",
  MAX_OCCUPATION_PERCENT: "timetable.max_occupation_percent",
};

export type Figure = keyof typeof FIGURES;

/** A run must meet every condition that is given. */
export interface RunFilter {
  scenarioIds?: string[] | null;
  sweepId?: string;
  tags?: string[] | null;
  authors?: string[] | null;
  statuses?: SolveRunStatus[] | null;
  outcomes?: SolveOutcome[] | null;
  methods?: string[] | null;
  createdFrom?: Date | null;
  createdBefore?: Date | null;
  ranges?: { figure: Figure; min?: number | null; max?: number | null }[] | null;
}

const { sql, raw, join } = Prisma;

/** A relaxed timetable, whose run has no objective, lends it no figures. */
export const JOIN_TIMETABLE = sql`
  LEFT JOIN timetables AS timetable ON timetable.id = run.timetable_id AND run.objective_minutes IS NOT NULL`;

/** From `FROM` to the end of `WHERE`. */
export function filteredRuns(filter: RunFilter): Prisma.Sql {
  return sql`
    FROM solve_runs AS run
    LEFT JOIN scenarios AS scenario ON scenario.id = run.scenario_id
    ${JOIN_TIMETABLE}
    WHERE ${join([sql`true`, ...conditionsOf(filter)], " AND ")}`;
}

function conditionsOf(filter: RunFilter): Prisma.Sql[] {
  const { scenarioIds, sweepId, tags, authors, statuses, outcomes, methods, createdFrom, createdBefore } = filter;
  const ranges = (filter.ranges ?? []).flatMap(({ figure, min, max }) => [
    sql`${raw(FIGURES[figure])} IS NOT NULL`,
    min != null && sql`${raw(FIGURES[figure])} >= ${min}::float8`,
    max != null && sql`${raw(FIGURES[figure])} <= ${max}::float8`,
  ]);
  return [
    // Only a plain equality lets the index give the runs of one scenario in their order.
    scenarioIds?.length === 1
      ? sql`run.scenario_id = ${scenarioIds[0]}::uuid`
      : scenarioIds && sql`run.scenario_id = ANY(${scenarioIds}::uuid[])`,
    sweepId !== undefined && sql`run.sweep_id = ${sweepId}::uuid`,
    tags && sql`scenario.tags && ${tags}::text[]`,
    authors && sql`run.author = ANY(${authors}::text[])`,
    statuses && sql`run.status = ANY(${statuses}::solve_run_status[])`,
    outcomes && sql`run.outcome = ANY(${outcomes}::solve_outcome[])`,
    methods && sql`run.method = ANY(${methods}::text[])`,
    createdFrom && sql`run.created_at >= ${createdFrom}::timestamptz`,
    createdBefore && sql`run.created_at < ${createdBefore}::timestamptz`,
    ...ranges,
  ].filter((condition) => !!condition);
}
