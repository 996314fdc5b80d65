import type { RunFilter } from "../../jobs/reporting/filterRuns.js";
import {
  countRuns,
  listRuns,
  positionSchema,
  type RunListing,
  type RunOrder,
  type RunPosition,
} from "../../jobs/reporting/listRuns.js";
import type { Context } from "../context.js";
import { loader } from "../loaders.js";
import { fetchPage, type Page, type PageArguments } from "../paging.js";
import { loadSolveRun } from "./loadRuns.js";

const loadListing = loader((listings: RunListing[], { database }) => listRuns(database.prisma, listings));
const loadCount = loader((filters: RunFilter[], { database }) => countRuns(database.prisma, filters));

/** The lists of many scenarios or sweeps in one answer take as few statements as one list. */
export async function pageOfRuns(
  context: Context,
  page: PageArguments,
  filter: RunFilter,
  order: RunOrder,
): Promise<Page> {
  const places = await fetchPage<RunPosition, RunPosition>(context, page, {
    position: positionSchema(order),
    positionOf: (position) => position,
    fetch: (take, after) => loadListing(context, { filter, order, take, after }),
    count: () => loadCount(context, filter),
  });
  const runs = await Promise.all(places.nodes.map(({ id }) => loadSolveRun(context, id)));
  return { ...places, nodes: runs.filter((run) => run !== null) };
}
