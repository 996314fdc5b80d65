import { z } from "zod";
import { InputError } from "../../common/inputError.js";
import { parseShape } from "../../common/shapeFaults.js";
import type { RunFilter } from "../../jobs/reporting/filterRuns.js";
import {
  countRuns,
  listRuns,
  positionSchema,
  type RunListing,
  type RunOrder,
  type RunPosition,
} from "../../jobs/reporting/listRuns.js";
import { text } from "../../scenario/documentValues.js";
import type { Context } from "../context.js";
import type { SolveRunFilter, SolveRunOrder } from "../generated/graphql.js";
import { loader } from "../loaders.js";
import { fetchPage, type Page, type PageArguments } from "../paging.js";
import { fromEnumValue } from "../planning/enumCase.js";
import { scenarioNode } from "../scenarios/loadScenarios.js";
import { loadSolveRun } from "./loadRuns.js";

const MOST_ITEMS = 1000;
const texts = z.array(text(1000)).max(MOST_ITEMS).nullish();
const limits = z.object({
  filter: z.object({
    scenarioIds: texts,
    tags: texts,
    authors: texts,
    ranges: z.array(z.unknown()).max(100).nullish(),
  }),
});

const loadListing = loader((listings: RunListing[], { database }) => listRuns(database.prisma, listings));
const loadCount = loader((filters: RunFilter[], { database }) => countRuns(database.prisma, filters));

export function readFilter(input: SolveRunFilter | null | undefined): RunFilter {
  const { scenarioIds, methods, ...rest } = input ?? {};
  parseShape(limits, { filter: input ?? {} });
  const scenarioKeyOf = (id: string, index: number): string => {
    const key = scenarioNode.keyOf(id);
    if (key) return key;
    const message = "This is no id of a scenario. Give the id field of a Scenario.";
    throw InputError.of("NOT_FOUND", message, ["filter", "scenarioIds", index]);
  };
  return { ...rest, scenarioIds: scenarioIds?.map(scenarioKeyOf), methods: methods?.map(fromEnumValue) };
}

export function readOrder(input: SolveRunOrder | null | undefined): RunOrder {
  return input
    ? { field: input.field, descending: input.descending ?? false }
    : { field: "CREATED_AT", descending: true };
}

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
