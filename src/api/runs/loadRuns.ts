import { queuePositions } from "../../jobs/queue.js";
import { type EventListing, listEvents, readConvergence } from "../../jobs/reporting/readEvents.js";
import { AS_RUN } from "../../jobs/run.js";
import { findBestRuns, readSweepStates } from "../../jobs/sweeps.js";
import { type Load, loader, rowLoader, rowsLoader } from "../loaders.js";
import { nodeType } from "../nodes.js";

export const loadSolveRun = rowLoader(
  (ids: string[], { database }) => database.prisma.solveRun.findMany({ where: { id: { in: ids } }, ...AS_RUN }),
  (run) => run.id,
);

export const solveRunNode = nodeType("SolveRun", loadSolveRun);

export const loadRunOfTimetable = rowLoader(
  (ids: string[], { database }) =>
    database.prisma.solveRun.findMany({ where: { timetableId: { in: ids } }, ...AS_RUN }),
  (run) => run.timetableId!,
);

export const loadQueuePosition = rowLoader(
  (ids: string[], { database }) => queuePositions(database.prisma, ids),
  (place) => place.id,
);

export const loadConvergence = rowsLoader(
  (ids: string[], { database }) => readConvergence(database.prisma, ids),
  (point) => point.runId,
);

export const loadEvents = loader((listings: EventListing[], { database }) => listEvents(database.prisma, listings));

export const loadEventCount = loader(async (ids: string[], { database }) => {
  const groups = await database.prisma.solveRunEvent.groupBy({
    by: "runId",
    where: { runId: { in: ids } },
    _count: true,
  });
  const counts = new Map(groups.map(({ runId, _count }) => [runId, _count]));
  return ids.map((id) => counts.get(id) ?? 0);
});

export const loadSweep = rowLoader(
  (ids: string[], { database }) => database.prisma.sweep.findMany({ where: { id: { in: ids } } }),
  (sweep) => sweep.id,
);

export const sweepNode = nodeType("Sweep", loadSweep);

export const loadSweepState = loader((ids: string[], { database }) => readSweepStates(database.prisma, ids));

export const loadBestRun = rowLoader(
  (ids: string[], { database }) => findBestRuns(database.prisma, ids),
  (best) => best.sweepId,
);

const loadSnapshotRow = rowLoader(
  (ids: string[], { database }) => database.prisma.snapshot.findMany({ where: { id: { in: ids } } }),
  (snapshot) => snapshot.id,
);

export const loadSnapshot: Load<string, unknown> = async (context, id) =>
  (await loadSnapshotRow(context, id))?.document;
