-- The views that reporting tools may rely on. A later release may add columns, and never changes or drops one.
CREATE SCHEMA reporting;

-- The id that the GraphQL API gives the same thing.
CREATE FUNCTION reporting.api_id(type_name text, id uuid) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
AS $$ SELECT translate(encode(convert_to(type_name || ':' || id::text, 'UTF8'), 'base64'), E'+/=\n', '-_') $$;

CREATE VIEW reporting.scenarios AS
SELECT id, reporting.api_id('Scenario', id) AS api_id, name, description, tags, archived, revision, original_id, author,
  created_at, updated_at
FROM scenarios;

CREATE VIEW reporting.solve_runs AS
SELECT run.id, reporting.api_id('SolveRun', run.id) AS api_id,
  run.scenario_id, scenario.name AS scenario_name, run.scenario_revision,
  run.sweep_id, sweep.name AS sweep_name, run.author, run.priority,
  upper(run.method) AS method, run.seed, run.options, run.product_version,
  run.status::text AS status, run.outcome::text AS outcome, run.failure_reason, run.attempt AS attempt_count,
  run.created_at, run.started_at, run.ended_at, run.elapsed_seconds, run.first_feasible_seconds,
  run.objective_minutes, run.lower_bound_minutes, run.timetable_id
FROM solve_runs AS run
LEFT JOIN scenarios AS scenario ON scenario.id = run.scenario_id
LEFT JOIN sweeps AS sweep ON sweep.id = run.sweep_id;

CREATE VIEW reporting.timetables AS
SELECT id, reporting.api_id('Timetable', id) AS api_id, timetable.scenario_id, scenario_revision, name,
  origin::text AS origin, timetable.author, created_at, published_at,
  objective_minutes, trip_minutes, dwell_minutes, connection_minutes, turnaround_minutes, extra_journey_minutes,
  mean_connection_wait_seconds, min_headway_buffer_seconds, max_occupation_percent, violation_count
FROM timetables AS timetable
LEFT JOIN publications ON timetable_id = timetable.id;

CREATE VIEW reporting.convergence AS
SELECT run_id AS solve_run_id, sequence, elapsed_seconds, objective_minutes, lower_bound_minutes
FROM (
  SELECT run_id, sequence, elapsed_seconds, objective_minutes, lower_bound_minutes,
    lag(objective_minutes) OVER run AS objective_before, lag(lower_bound_minutes) OVER run AS bound_before
  FROM solve_run_events
  WINDOW run AS (PARTITION BY run_id ORDER BY sequence)
) AS events
WHERE (objective_minutes, lower_bound_minutes) IS DISTINCT FROM (objective_before, bound_before);
