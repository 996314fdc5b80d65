-- CreateEnum
CREATE TYPE "role" AS ENUM ('VIEWER', 'PLANNER', 'ADMIN');

-- CreateEnum
CREATE TYPE "direction" AS ENUM ('OUTBOUND', 'INBOUND');

-- CreateEnum
CREATE TYPE "event_kind" AS ENUM ('ARRIVAL', 'DEPARTURE');

-- CreateEnum
CREATE TYPE "category" AS ENUM ('FAST', 'REGIONAL');

-- CreateEnum
CREATE TYPE "solve_run_status" AS ENUM ('QUEUED', 'RUNNING', 'COMPLETED', 'CANCELLED', 'FAILED');

-- CreateEnum
CREATE TYPE "solve_outcome" AS ENUM ('OPTIMAL', 'FEASIBLE', 'INFEASIBLE', 'UNKNOWN');

-- CreateEnum
CREATE TYPE "timetable_origin" AS ENUM ('SOLVED', 'IMPORTED', 'EDITED');

-- CreateTable
CREATE TABLE "api_keys" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "role" "role" NOT NULL,
    "prefix" TEXT NOT NULL,
    "secret_hash" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scenario_settings" (
    "scenario_id" UUID NOT NULL,
    "json_schema" TEXT,
    "period_seconds" INTEGER,
    "resolution_seconds" INTEGER,
    "rules" JSON,
    "empty_sections" TEXT[],
    "extensions" JSON,

    CONSTRAINT "scenario_settings_pkey" PRIMARY KEY ("scenario_id")
);

-- CreateTable
CREATE TABLE "points" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT,
    "latitude" DOUBLE PRECISION,
    "longitude" DOUBLE PRECISION,
    "position_x" DOUBLE PRECISION,
    "position_y" DOUBLE PRECISION,
    "allows_crossing" BOOLEAN,
    "min_transfer_seconds" INTEGER,
    "extensions" JSON,

    CONSTRAINT "points_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "links" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "code" TEXT NOT NULL,
    "from_point_id" INTEGER NOT NULL,
    "to_point_id" INTEGER NOT NULL,
    "tracks" INTEGER,
    "length_meters" DOUBLE PRECISION,
    "ignore_headways" BOOLEAN,
    "opposing_headway_seconds" INTEGER,
    "headway_seconds" JSON,

    CONSTRAINT "links_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "lines" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT,
    "train_type" TEXT,
    "category" "category",
    "weight" DOUBLE PRECISION,
    "interval_seconds" INTEGER,
    "extensions" JSON,

    CONSTRAINT "lines_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "itineraries" (
    "scenario_id" UUID NOT NULL,
    "line_id" INTEGER NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "direction" "direction" NOT NULL,

    CONSTRAINT "itineraries_pkey" PRIMARY KEY ("scenario_id","line_id","direction")
);

-- CreateTable
CREATE TABLE "calls" (
    "scenario_id" UUID NOT NULL,
    "line_id" INTEGER NOT NULL,
    "direction" "direction" NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,
    "stops" BOOLEAN,
    "min_dwell_seconds" INTEGER,
    "max_dwell_seconds" INTEGER,
    "driving_seconds" INTEGER,
    "max_trip_seconds" INTEGER,
    "link_id" INTEGER,
    "track" INTEGER,

    CONSTRAINT "calls_pkey" PRIMARY KEY ("scenario_id","line_id","direction","ordinal")
);

-- CreateTable
CREATE TABLE "connections" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,
    "from_line_id" INTEGER NOT NULL,
    "from_direction" "direction" NOT NULL,
    "from_visit" INTEGER,
    "to_line_id" INTEGER NOT NULL,
    "to_direction" "direction" NOT NULL,
    "to_visit" INTEGER,
    "min_seconds" INTEGER,
    "max_seconds" INTEGER,
    "priority" INTEGER,
    "weight" DOUBLE PRECISION,

    CONSTRAINT "connections_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "separations" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "tolerance_seconds" INTEGER,

    CONSTRAINT "separations_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "separation_points" (
    "scenario_id" UUID NOT NULL,
    "separation_id" INTEGER NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,

    CONSTRAINT "separation_points_pkey" PRIMARY KEY ("scenario_id","separation_id","ordinal")
);

-- CreateTable
CREATE TABLE "separation_itineraries" (
    "scenario_id" UUID NOT NULL,
    "separation_id" INTEGER NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "line_id" INTEGER NOT NULL,
    "direction" "direction" NOT NULL,
    "visit" INTEGER,

    CONSTRAINT "separation_itineraries_pkey" PRIMARY KEY ("scenario_id","separation_id","ordinal")
);

-- CreateTable
CREATE TABLE "point_headways" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,
    "first_line_id" INTEGER NOT NULL,
    "first_direction" "direction" NOT NULL,
    "first_visit" INTEGER,
    "first_event" "event_kind" NOT NULL,
    "second_line_id" INTEGER NOT NULL,
    "second_direction" "direction" NOT NULL,
    "second_visit" INTEGER,
    "second_event" "event_kind" NOT NULL,
    "seconds" INTEGER NOT NULL,

    CONSTRAINT "point_headways_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "turnarounds" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "from_line_id" INTEGER NOT NULL,
    "from_direction" "direction" NOT NULL,
    "from_visit" INTEGER,
    "to_line_id" INTEGER NOT NULL,
    "to_direction" "direction" NOT NULL,
    "to_visit" INTEGER,
    "min_seconds" INTEGER NOT NULL,
    "max_seconds" INTEGER,
    "weight" DOUBLE PRECISION,

    CONSTRAINT "turnarounds_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "time_windows" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,
    "at_line_id" INTEGER NOT NULL,
    "at_direction" "direction" NOT NULL,
    "at_visit" INTEGER,
    "at_event" "event_kind" NOT NULL,
    "earliest_seconds" INTEGER NOT NULL,
    "latest_seconds" INTEGER NOT NULL,

    CONSTRAINT "time_windows_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "symmetries" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "line_id" INTEGER NOT NULL,
    "axis_seconds" INTEGER,
    "tolerance_seconds" INTEGER,

    CONSTRAINT "symmetries_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "hubs" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "point_id" INTEGER NOT NULL,
    "at_seconds" INTEGER,
    "tolerance_seconds" INTEGER,
    "transfer_seconds" INTEGER,

    CONSTRAINT "hubs_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "hub_lines" (
    "scenario_id" UUID NOT NULL,
    "hub_id" INTEGER NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "line_id" INTEGER NOT NULL,

    CONSTRAINT "hub_lines_pkey" PRIMARY KEY ("scenario_id","hub_id","ordinal")
);

-- CreateTable
CREATE TABLE "demand" (
    "scenario_id" UUID NOT NULL,
    "id" INTEGER NOT NULL,
    "from_point_id" INTEGER NOT NULL,
    "to_point_id" INTEGER NOT NULL,
    "passengers" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "demand_pkey" PRIMARY KEY ("scenario_id","id")
);

-- CreateTable
CREATE TABLE "solve_runs" (
    "id" UUID NOT NULL,
    "scenario_id" UUID NOT NULL,
    "scenario_revision" INTEGER NOT NULL,
    "snapshot_id" UUID NOT NULL,
    "sweep_id" UUID,
    "original_id" UUID,
    "author" TEXT NOT NULL,
    "caller_id" TEXT NOT NULL,
    "idempotency_key" TEXT,
    "request_hash" TEXT,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "method" TEXT NOT NULL,
    "seed" INTEGER NOT NULL,
    "options" JSONB NOT NULL,
    "start_timetable" JSONB,
    "product_version" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "status" "solve_run_status" NOT NULL DEFAULT 'QUEUED',
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "crash_count" INTEGER NOT NULL DEFAULT 0,
    "heartbeat_at" TIMESTAMPTZ(3),
    "cancel_requested_at" TIMESTAMPTZ(3),
    "last_sequence" INTEGER NOT NULL DEFAULT 0,
    "events_pruned" BOOLEAN NOT NULL DEFAULT false,
    "started_at" TIMESTAMPTZ(3),
    "ended_at" TIMESTAMPTZ(3),
    "outcome" "solve_outcome",
    "failure_reason" TEXT,
    "elapsed_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "first_feasible_seconds" DOUBLE PRECISION,
    "objective_minutes" DOUBLE PRECISION,
    "lower_bound_minutes" DOUBLE PRECISION,
    "timetable_id" UUID,
    "details" JSONB,
    "trip_minutes" DOUBLE PRECISION,
    "dwell_minutes" DOUBLE PRECISION,
    "connection_minutes" DOUBLE PRECISION,
    "turnaround_minutes" DOUBLE PRECISION,
    "extra_journey_minutes" DOUBLE PRECISION,
    "mean_connection_wait_seconds" DOUBLE PRECISION,
    "min_headway_buffer_seconds" INTEGER,
    "max_occupation_percent" DOUBLE PRECISION,

    CONSTRAINT "solve_runs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "solve_run_events" (
    "run_id" UUID NOT NULL,
    "sequence" INTEGER NOT NULL,
    "status" "solve_run_status" NOT NULL,
    "elapsed_seconds" DOUBLE PRECISION NOT NULL,
    "objective_minutes" DOUBLE PRECISION,
    "lower_bound_minutes" DOUBLE PRECISION,
    "message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "solve_run_events_pkey" PRIMARY KEY ("run_id","sequence")
);

-- CreateTable
CREATE TABLE "solve_run_changes" (
    "sequence" SERIAL NOT NULL,
    "run_id" UUID NOT NULL,
    "scenario_id" UUID NOT NULL,
    "status" "solve_run_status" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "solve_run_changes_pkey" PRIMARY KEY ("sequence")
);

-- CreateTable
CREATE TABLE "sweeps" (
    "id" UUID NOT NULL,
    "name" TEXT,
    "author" TEXT NOT NULL,
    "caller_id" TEXT NOT NULL,
    "idempotency_key" TEXT,
    "request_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "sweeps_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scenarios" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "archived" BOOLEAN NOT NULL DEFAULT false,
    "revision" INTEGER NOT NULL,
    "content_revision" INTEGER NOT NULL,
    "next_item_id" INTEGER NOT NULL,
    "original_id" UUID,
    "original_revision" INTEGER,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "scenarios_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scenario_revisions" (
    "scenario_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "content_revision" INTEGER NOT NULL,
    "scenario_name" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "scenario_revisions_pkey" PRIMARY KEY ("scenario_id","number")
);

-- CreateTable
CREATE TABLE "scenario_changes" (
    "scenario_id" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "item_id" INTEGER NOT NULL,
    "section" TEXT NOT NULL,
    "before" JSON,
    "after" JSON,

    CONSTRAINT "scenario_changes_pkey" PRIMARY KEY ("scenario_id","revision","item_id")
);

-- CreateTable
CREATE TABLE "snapshots" (
    "id" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "document" JSON NOT NULL,

    CONSTRAINT "snapshots_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "timetables" (
    "id" UUID NOT NULL,
    "scenario_id" UUID NOT NULL,
    "scenario_revision" INTEGER NOT NULL,
    "name" TEXT,
    "origin" "timetable_origin" NOT NULL,
    "original_id" UUID,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "version" INTEGER NOT NULL DEFAULT 1,
    "objective_minutes" DOUBLE PRECISION NOT NULL,
    "trip_minutes" DOUBLE PRECISION NOT NULL,
    "dwell_minutes" DOUBLE PRECISION NOT NULL,
    "connection_minutes" DOUBLE PRECISION NOT NULL,
    "turnaround_minutes" DOUBLE PRECISION NOT NULL,
    "extra_journey_minutes" DOUBLE PRECISION NOT NULL,
    "mean_connection_wait_seconds" DOUBLE PRECISION,
    "min_headway_buffer_seconds" INTEGER,
    "max_occupation_percent" DOUBLE PRECISION NOT NULL,
    "violation_count" INTEGER NOT NULL,

    CONSTRAINT "timetables_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "timetable_times" (
    "timetable_id" UUID NOT NULL,
    "document" JSON NOT NULL,

    CONSTRAINT "timetable_times_pkey" PRIMARY KEY ("timetable_id")
);

-- CreateTable
CREATE TABLE "publications" (
    "scenario_id" UUID NOT NULL,
    "timetable_id" UUID NOT NULL,
    "author" TEXT NOT NULL,
    "published_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "publications_pkey" PRIMARY KEY ("scenario_id")
);

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_secret_hash_key" ON "api_keys"("secret_hash");

-- CreateIndex
CREATE UNIQUE INDEX "points_scenario_id_code_key" ON "points"("scenario_id", "code");

-- CreateIndex
CREATE INDEX "links_scenario_id_from_point_id_idx" ON "links"("scenario_id", "from_point_id");

-- CreateIndex
CREATE INDEX "links_scenario_id_to_point_id_idx" ON "links"("scenario_id", "to_point_id");

-- CreateIndex
CREATE UNIQUE INDEX "links_scenario_id_code_key" ON "links"("scenario_id", "code");

-- CreateIndex
CREATE UNIQUE INDEX "lines_scenario_id_code_key" ON "lines"("scenario_id", "code");

-- CreateIndex
CREATE INDEX "calls_scenario_id_point_id_idx" ON "calls"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "calls_scenario_id_link_id_idx" ON "calls"("scenario_id", "link_id");

-- CreateIndex
CREATE INDEX "connections_scenario_id_point_id_idx" ON "connections"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "connections_scenario_id_from_line_id_idx" ON "connections"("scenario_id", "from_line_id");

-- CreateIndex
CREATE INDEX "connections_scenario_id_to_line_id_idx" ON "connections"("scenario_id", "to_line_id");

-- CreateIndex
CREATE INDEX "separation_points_scenario_id_point_id_idx" ON "separation_points"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "separation_itineraries_scenario_id_line_id_idx" ON "separation_itineraries"("scenario_id", "line_id");

-- CreateIndex
CREATE INDEX "point_headways_scenario_id_point_id_idx" ON "point_headways"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "point_headways_scenario_id_first_line_id_idx" ON "point_headways"("scenario_id", "first_line_id");

-- CreateIndex
CREATE INDEX "point_headways_scenario_id_second_line_id_idx" ON "point_headways"("scenario_id", "second_line_id");

-- CreateIndex
CREATE INDEX "turnarounds_scenario_id_from_line_id_idx" ON "turnarounds"("scenario_id", "from_line_id");

-- CreateIndex
CREATE INDEX "turnarounds_scenario_id_to_line_id_idx" ON "turnarounds"("scenario_id", "to_line_id");

-- CreateIndex
CREATE INDEX "time_windows_scenario_id_point_id_idx" ON "time_windows"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "time_windows_scenario_id_at_line_id_idx" ON "time_windows"("scenario_id", "at_line_id");

-- CreateIndex
CREATE INDEX "symmetries_scenario_id_line_id_idx" ON "symmetries"("scenario_id", "line_id");

-- CreateIndex
CREATE INDEX "hubs_scenario_id_point_id_idx" ON "hubs"("scenario_id", "point_id");

-- CreateIndex
CREATE INDEX "hub_lines_scenario_id_line_id_idx" ON "hub_lines"("scenario_id", "line_id");

-- CreateIndex
CREATE INDEX "demand_scenario_id_from_point_id_idx" ON "demand"("scenario_id", "from_point_id");

-- CreateIndex
CREATE INDEX "demand_scenario_id_to_point_id_idx" ON "demand"("scenario_id", "to_point_id");

-- CreateIndex
CREATE UNIQUE INDEX "solve_runs_timetable_id_key" ON "solve_runs"("timetable_id");

-- CreateIndex
CREATE INDEX "solve_runs_created_at_id_idx" ON "solve_runs"("created_at", "id");

-- CreateIndex
CREATE INDEX "solve_runs_scenario_id_created_at_id_idx" ON "solve_runs"("scenario_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "solve_runs_status_priority_idx" ON "solve_runs"("status", "priority");

-- CreateIndex
CREATE INDEX "solve_runs_objective_minutes_id_idx" ON "solve_runs"("objective_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_status_method_outcome_author_scenario_id_idx" ON "solve_runs"("status", "method", "outcome", "author", "scenario_id");

-- CreateIndex
CREATE INDEX "solve_runs_snapshot_id_idx" ON "solve_runs"("snapshot_id");

-- CreateIndex
CREATE INDEX "solve_runs_sweep_id_idx" ON "solve_runs"("sweep_id");

-- CreateIndex
CREATE INDEX "solve_runs_original_id_idx" ON "solve_runs"("original_id");

-- CreateIndex
CREATE UNIQUE INDEX "solve_runs_caller_id_idempotency_key_key" ON "solve_runs"("caller_id", "idempotency_key");

-- CreateIndex
CREATE INDEX "sweeps_created_at_id_idx" ON "sweeps"("created_at", "id");

-- CreateIndex
CREATE UNIQUE INDEX "sweeps_caller_id_idempotency_key_key" ON "sweeps"("caller_id", "idempotency_key");

-- CreateIndex
CREATE INDEX "scenarios_created_at_id_idx" ON "scenarios"("created_at", "id");

-- CreateIndex
CREATE INDEX "scenarios_original_id_idx" ON "scenarios"("original_id");

-- CreateIndex
CREATE UNIQUE INDEX "snapshots_hash_key" ON "snapshots"("hash");

-- CreateIndex
CREATE INDEX "timetables_created_at_id_idx" ON "timetables"("created_at", "id");

-- CreateIndex
CREATE INDEX "timetables_scenario_id_created_at_id_idx" ON "timetables"("scenario_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "timetables_original_id_idx" ON "timetables"("original_id");

-- CreateIndex
CREATE UNIQUE INDEX "publications_timetable_id_key" ON "publications"("timetable_id");

-- AddForeignKey
ALTER TABLE "scenario_settings" ADD CONSTRAINT "scenario_settings_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "points" ADD CONSTRAINT "points_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "links" ADD CONSTRAINT "links_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "links" ADD CONSTRAINT "links_scenario_id_from_point_id_fkey" FOREIGN KEY ("scenario_id", "from_point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "links" ADD CONSTRAINT "links_scenario_id_to_point_id_fkey" FOREIGN KEY ("scenario_id", "to_point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "lines" ADD CONSTRAINT "lines_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "itineraries" ADD CONSTRAINT "itineraries_scenario_id_line_id_fkey" FOREIGN KEY ("scenario_id", "line_id") REFERENCES "lines"("scenario_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "calls" ADD CONSTRAINT "calls_scenario_id_line_id_direction_fkey" FOREIGN KEY ("scenario_id", "line_id", "direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "calls" ADD CONSTRAINT "calls_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "calls" ADD CONSTRAINT "calls_scenario_id_link_id_fkey" FOREIGN KEY ("scenario_id", "link_id") REFERENCES "links"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "connections" ADD CONSTRAINT "connections_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "connections" ADD CONSTRAINT "connections_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "connections" ADD CONSTRAINT "connections_scenario_id_from_line_id_from_direction_fkey" FOREIGN KEY ("scenario_id", "from_line_id", "from_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "connections" ADD CONSTRAINT "connections_scenario_id_to_line_id_to_direction_fkey" FOREIGN KEY ("scenario_id", "to_line_id", "to_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "separations" ADD CONSTRAINT "separations_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "separation_points" ADD CONSTRAINT "separation_points_scenario_id_separation_id_fkey" FOREIGN KEY ("scenario_id", "separation_id") REFERENCES "separations"("scenario_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "separation_points" ADD CONSTRAINT "separation_points_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "separation_itineraries" ADD CONSTRAINT "separation_itineraries_scenario_id_separation_id_fkey" FOREIGN KEY ("scenario_id", "separation_id") REFERENCES "separations"("scenario_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "separation_itineraries" ADD CONSTRAINT "separation_itineraries_scenario_id_line_id_direction_fkey" FOREIGN KEY ("scenario_id", "line_id", "direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "point_headways" ADD CONSTRAINT "point_headways_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "point_headways" ADD CONSTRAINT "point_headways_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "point_headways" ADD CONSTRAINT "point_headways_scenario_id_first_line_id_first_direction_fkey" FOREIGN KEY ("scenario_id", "first_line_id", "first_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "point_headways" ADD CONSTRAINT "point_headways_scenario_id_second_line_id_second_direction_fkey" FOREIGN KEY ("scenario_id", "second_line_id", "second_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "turnarounds" ADD CONSTRAINT "turnarounds_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "turnarounds" ADD CONSTRAINT "turnarounds_scenario_id_from_line_id_from_direction_fkey" FOREIGN KEY ("scenario_id", "from_line_id", "from_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "turnarounds" ADD CONSTRAINT "turnarounds_scenario_id_to_line_id_to_direction_fkey" FOREIGN KEY ("scenario_id", "to_line_id", "to_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "time_windows" ADD CONSTRAINT "time_windows_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "time_windows" ADD CONSTRAINT "time_windows_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "time_windows" ADD CONSTRAINT "time_windows_scenario_id_at_line_id_at_direction_fkey" FOREIGN KEY ("scenario_id", "at_line_id", "at_direction") REFERENCES "itineraries"("scenario_id", "line_id", "direction") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "symmetries" ADD CONSTRAINT "symmetries_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "symmetries" ADD CONSTRAINT "symmetries_scenario_id_line_id_fkey" FOREIGN KEY ("scenario_id", "line_id") REFERENCES "lines"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "hubs" ADD CONSTRAINT "hubs_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "hubs" ADD CONSTRAINT "hubs_scenario_id_point_id_fkey" FOREIGN KEY ("scenario_id", "point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "hub_lines" ADD CONSTRAINT "hub_lines_scenario_id_hub_id_fkey" FOREIGN KEY ("scenario_id", "hub_id") REFERENCES "hubs"("scenario_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "hub_lines" ADD CONSTRAINT "hub_lines_scenario_id_line_id_fkey" FOREIGN KEY ("scenario_id", "line_id") REFERENCES "lines"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "demand" ADD CONSTRAINT "demand_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "demand" ADD CONSTRAINT "demand_scenario_id_from_point_id_fkey" FOREIGN KEY ("scenario_id", "from_point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "demand" ADD CONSTRAINT "demand_scenario_id_to_point_id_fkey" FOREIGN KEY ("scenario_id", "to_point_id") REFERENCES "points"("scenario_id", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "solve_runs" ADD CONSTRAINT "solve_runs_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "solve_runs" ADD CONSTRAINT "solve_runs_snapshot_id_fkey" FOREIGN KEY ("snapshot_id") REFERENCES "snapshots"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "solve_runs" ADD CONSTRAINT "solve_runs_timetable_id_fkey" FOREIGN KEY ("timetable_id") REFERENCES "timetables"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "solve_runs" ADD CONSTRAINT "solve_runs_sweep_id_fkey" FOREIGN KEY ("sweep_id") REFERENCES "sweeps"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "solve_runs" ADD CONSTRAINT "solve_runs_original_id_fkey" FOREIGN KEY ("original_id") REFERENCES "solve_runs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "solve_run_events" ADD CONSTRAINT "solve_run_events_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "solve_runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenarios" ADD CONSTRAINT "scenarios_original_id_fkey" FOREIGN KEY ("original_id") REFERENCES "scenarios"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_revisions" ADD CONSTRAINT "scenario_revisions_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_changes" ADD CONSTRAINT "scenario_changes_scenario_id_revision_fkey" FOREIGN KEY ("scenario_id", "revision") REFERENCES "scenario_revisions"("scenario_id", "number") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timetables" ADD CONSTRAINT "timetables_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timetables" ADD CONSTRAINT "timetables_scenario_id_scenario_revision_fkey" FOREIGN KEY ("scenario_id", "scenario_revision") REFERENCES "scenario_revisions"("scenario_id", "number") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timetables" ADD CONSTRAINT "timetables_original_id_fkey" FOREIGN KEY ("original_id") REFERENCES "timetables"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timetable_times" ADD CONSTRAINT "timetable_times_timetable_id_fkey" FOREIGN KEY ("timetable_id") REFERENCES "timetables"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "publications" ADD CONSTRAINT "publications_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "publications" ADD CONSTRAINT "publications_timetable_id_fkey" FOREIGN KEY ("timetable_id") REFERENCES "timetables"("id") ON DELETE CASCADE ON UPDATE CASCADE;
