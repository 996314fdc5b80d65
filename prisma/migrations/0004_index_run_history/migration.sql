-- AlterTable
ALTER TABLE "solve_runs" ALTER COLUMN "min_headway_buffer_seconds" SET DATA TYPE DOUBLE PRECISION;

-- CreateIndex
CREATE INDEX "scenarios_name_idx" ON "scenarios"("name");

-- CreateIndex
CREATE INDEX "solve_runs_author_id_idx" ON "solve_runs"("author", "id");

-- CreateIndex
CREATE INDEX "solve_runs_status_id_idx" ON "solve_runs"("status", "id");

-- CreateIndex
CREATE INDEX "solve_runs_outcome_id_idx" ON "solve_runs"("outcome", "id");

-- CreateIndex
CREATE INDEX "solve_runs_method_id_idx" ON "solve_runs"("method", "id");

-- CreateIndex
CREATE INDEX "solve_runs_elapsed_seconds_id_idx" ON "solve_runs"("elapsed_seconds", "id");

-- CreateIndex
CREATE INDEX "solve_runs_trip_minutes_id_idx" ON "solve_runs"("trip_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_dwell_minutes_id_idx" ON "solve_runs"("dwell_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_connection_minutes_id_idx" ON "solve_runs"("connection_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_turnaround_minutes_id_idx" ON "solve_runs"("turnaround_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_extra_journey_minutes_id_idx" ON "solve_runs"("extra_journey_minutes", "id");

-- CreateIndex
CREATE INDEX "solve_runs_mean_connection_wait_seconds_id_idx" ON "solve_runs"("mean_connection_wait_seconds", "id");

-- CreateIndex
CREATE INDEX "solve_runs_min_headway_buffer_seconds_id_idx" ON "solve_runs"("min_headway_buffer_seconds", "id");

-- CreateIndex
CREATE INDEX "solve_runs_max_occupation_percent_id_idx" ON "solve_runs"("max_occupation_percent", "id");
