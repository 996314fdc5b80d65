import type { Timetable } from "../../scenario/timetable.js";
import type { RoutingOptions } from "../options.js";
import { type Route, Router } from "../passengers/router.js";
import { timetableGraph } from "../passengers/timetableGraph.js";
import { servedPoints } from "../passengers/travelTimes.js";
import { type ChangeKind, changeOf } from "./change.js";

/** Over all ordered pairs of points at which trains stop, judged by travel time plus transfer penalties. */
export interface RelationComparison {
  relationCounts: Record<"gained" | "lost" | "added" | "removed" | "unchanged", number>;
  /** The changes that matter most first: by passengers times change, then by change. */
  relations: RelationChange[];
}

export interface RelationChange {
  fromPoint: string;
  toPoint: string;
  change: ChangeKind;
  /** By the later scenario's demand or, if it has none, the earlier one's. */
  passengers: number;
  travelBeforeSeconds: number | null;
  travelAfterSeconds: number | null;
  transfersBefore: number | null;
  transfersAfter: number | null;
}

const MOST_RELATIONS = 10_000;
const COUNTED_AS = { GAINED: "gained", LOST: "lost", ADDED: "added", REMOVED: "removed", MOVED: "unchanged" } as const;

/** A relation that comes or goes weighs more than any change of time. */
const WHOLE_RELATION_SECONDS = 1e9;

interface Ranked {
  relation: RelationChange;
  seconds: number;
}

function byWeight(a: Ranked, b: Ranked): number {
  return b.seconds * b.relation.passengers - a.seconds * a.relation.passengers || b.seconds - a.seconds;
}

export function compareRelations(
  before: Timetable,
  after: Timetable,
  { transferPenaltySeconds }: RoutingOptions,
): RelationComparison {
  const codes = [...new Set([after, before].flatMap(({ scenario }) => servedPoints(scenario).map(({ code }) => code)))];
  const [routesBefore, routesAfter] = [before, after].map((timetable) =>
    routesFrom(timetable, codes, transferPenaltySeconds),
  );
  const demand = demandByOrigin(after.scenario.demand.length > 0 ? after : before);
  const cost = (route?: Route): number | null =>
    route ? route.duration + route.transfers * transferPenaltySeconds : null;

  const relationCounts = { gained: 0, lost: 0, added: 0, removed: 0, unchanged: 0 };
  let ranked: Ranked[] = [];
  let lastPlace: Ranked | undefined;
  for (const fromPoint of codes) {
    const [olds, nows] = [routesBefore(fromPoint), routesAfter(fromPoint)];
    codes.forEach((toPoint, index) => {
      const [old, now] = [olds[index], nows[index]];
      if (toPoint === fromPoint || !(old ?? now)) return;
      const change = changeOf(cost(old), cost(now));
      relationCounts[change ? COUNTED_AS[change] : "unchanged"]++;
      if (!change) return;
      const relation = {
        fromPoint,
        toPoint,
        change,
        passengers: demand.get(fromPoint)?.get(toPoint) ?? 0,
        travelBeforeSeconds: old?.duration ?? null,
        travelAfterSeconds: now?.duration ?? null,
        transfersBefore: old?.transfers ?? null,
        transfersAfter: now?.transfers ?? null,
      };
      const entry = { relation, seconds: old && now ? Math.abs(cost(now)! - cost(old)!) : WHOLE_RELATION_SECONDS };
      if (!lastPlace || byWeight(entry, lastPlace) < 0) ranked.push(entry);
    });
    // A national network has millions of relations, so the list is cut as it grows.
    if (ranked.length < 2 * MOST_RELATIONS) continue;
    ranked = ranked.sort(byWeight).slice(0, MOST_RELATIONS);
    lastPlace = ranked.at(-1);
  }
  return {
    relationCounts,
    relations: ranked
      .sort(byWeight)
      .slice(0, MOST_RELATIONS)
      .map(({ relation }) => relation),
  };
}

/** Gives the routes from one point to all of `codes`, some of which the scenario may lack. */
function routesFrom(
  timetable: Timetable,
  codes: string[],
  transferPenaltySeconds: number,
): (origin: string) => (Route | undefined)[] {
  const graph = timetableGraph(timetable, codes.length);
  const router = new Router(graph, transferPenaltySeconds);
  const indexOf = new Map(timetable.scenario.points.map(({ code, index }) => [code, index]));
  const places = codes.map((code) => indexOf.get(code));
  return (origin) => {
    const place = indexOf.get(origin);
    router.search(place === undefined ? [] : graph.departuresAt[place]);
    return places.map((to) => (to === undefined ? undefined : router.routeTo(to)));
  };
}

function demandByOrigin({ scenario }: Timetable): Map<string, Map<string, number>> {
  const demand = new Map<string, Map<string, number>>();
  for (const { from, to, passengers } of scenario.demand) {
    const row = demand.get(from.code) ?? new Map<string, number>();
    demand.set(from.code, row.set(to.code, (row.get(to.code) ?? 0) + passengers));
  }
  return demand;
}
