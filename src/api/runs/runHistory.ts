import type { RunFilter } from "../../jobs/reporting/filterRuns.js";
import {
  countRuns,
  listRuns,
  positionSchema,
  type RunListing,
  type RunOrder,
  type RunPosition,
} from "../../jobs/reporting/listRuns.js";
import type { Run } from "../../jobs/run.js";
import type { Context } from "../context.js";
import { loader } from "../loaders.js";
import { fetchPage, type Page, type PageArguments } from "../paging.js";
import { loadSolveRun } from "./loadRuns.js";

const loadListing = loader((listings: RunListing[], { database }) => listRuns(database.prisma, listings));
const loadCount = loader((filters: RunFilter[], { database }) => countRuns(database.prisma, filters));

/** The lists of many scenarios or sweeps in one answer take as few statements as one list. */
export function pageOfRuns(context: Context, page: PageArguments, filter: RunFilter, order: RunOrder): Page {
  const places = fetchPage<RunPosition, RunPosition>(context, page, {
    position: positionSchema(order),
    positionOf: (position) => position,
    fetch: (take, after) => loadListing(context, { filter, order, take, after }),
    count: () => loadCount(context, filter),
  });
  async function nodes(): Promise<Run[]> {
    const runs = await Promise.all((await places.nodes()).map(({ id }) => loadSolveRun(context, id)));
    return runs.filter((run) => run !== null);
  }
  return { ...places, nodes };
}
