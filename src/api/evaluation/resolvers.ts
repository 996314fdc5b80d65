import type { AnalysisName, ResultOf } from "../../evaluation/analyses.js";
import type { Timetable } from "../../store/generated/client.js";
import type { Context } from "../context.js";
import type { Resolvers } from "../generated/graphql.js";
import { type Page, type PageArguments, pageOfList } from "../paging.js";
import { scenarioOf, timetableNode } from "../timetables/loadTimetables.js";
import { analyse, compareRows } from "./analyse.js";
import { type Linked, linked } from "./linked.js";

async function linkedResult<Name extends AnalysisName>(
  context: Context,
  row: Timetable,
  name: Name,
  options?: unknown,
): Promise<Linked<ResultOf<Name>>> {
  return linked(await analyse(context, row, name, options), await scenarioOf(context, row));
}

type PageResolver<Key extends string> = (parent: Record<Key, unknown[]>, page: PageArguments, context: Context) => Page;

function paged<Key extends string>(key: Key): PageResolver<Key> {
  return (parent, page, context) => pageOfList(context, page, parent[key]);
}

export const evaluationResolvers: Resolvers = {
  Timetable: {
    async violations(row, { rule, ...page }, context) {
      const all = row.violationCount === 0 ? [] : await analyse(context, row, "violations");
      const found = pageOfList(context, page, rule ? all.filter((violation) => violation.rule === rule) : all);
      return found.nodes.length === 0
        ? found
        : { ...found, nodes: linked(found.nodes, await scenarioOf(context, row)) };
    },
    metrics: async (row, _, context) => ({
      ...(await linkedResult(context, row, "metrics")),
      scenario: await scenarioOf(context, row),
    }),
    delays: (row, { options }, context) => linkedResult(context, row, "delays", options),
    whatIf: (row, { incident }, context) => linkedResult(context, row, "whatIf", incident),
    minimumPeriod: (row, options, context) => linkedResult(context, row, "minimumPeriod", options),
    passengers: (row, options, context) => linkedResult(context, row, "passengers", options),
    travelTimes: (row, options, context) => linkedResult(context, row, "travelTimes", options),
    journeys: (row, options, context) => linkedResult(context, row, "journeys", options),
    vehicles: (row, options, context) => linkedResult(context, row, "vehicles", options),
    async comparison(row, { with: id, ...options }, context) {
      const other = await timetableNode.require(context, id, ["with"]);
      const result = await compareRows(context, other, row, options);
      const { before, after, ...changes } = linked(
        result,
        await scenarioOf(context, other),
        await scenarioOf(context, row),
      );
      return { ...changes, before: { ...before, timetable: other }, after: { ...after, timetable: row } };
    },
  },
  TimetableMetrics: {
    connections: ({ connections, scenario }, page, context) =>
      pageOfList(
        context,
        page,
        connections.map((wait) => ({ ...wait, connection: scenario.connections[wait.ruleIndex] })),
      ),
    turnarounds: ({ turnarounds, scenario }) =>
      turnarounds.map((wait) => ({ ...wait, turnaround: scenario.turnarounds[wait.ruleIndex] })),
    separations: ({ separations, scenario }) =>
      separations.map((each) => ({ ...each, separation: scenario.separations[each.ruleIndex] })),
    headwayBuffers: paged("headwayBuffers"),
    occupations: paged("occupations"),
  },
  WhatIf: { delayedTrains: paged("delayedTrains"), missedConnections: paged("missedConnections") },
  PassengerReport: {
    tripLoads: paged("tripLoads"),
    transferLoads: paged("transferLoads"),
    unservedPairs: paged("unservedPairs"),
  },
  TravelTimeMatrix: { rows: paged("rows") },
  TimetableComparison: { connections: paged("connections"), relations: paged("relations") },
};
