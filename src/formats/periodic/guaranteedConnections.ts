import type { EventKind } from "../../scenario/documentValues.js";
import { callsWith } from "../../scenario/scenario.js";
import type { ConnectionDocument, Ref } from "../../scenario/scenarioDocument.js";
import type { TimedLine } from "../inference/timedNetwork.js";
import type { Day } from "./day.js";
import type { NamedLine } from "./reportDay.js";

/** The transfers between single trains, as connections between the itineraries that stand for them. */
export function guaranteedConnections(day: Day, named: NamedLine[], lines: TimedLine[]): ConnectionDocument[] {
  if (day.transfers.length === 0) return [];
  const standIns = new Map(
    named.flatMap(({ code, services }, line) =>
      services.flatMap(({ kept }, index) =>
        kept.map(({ id }) => [id, { code, ...lines[line].itineraries[index] }] as const),
      ),
    ),
  );
  const connections = new Map<string, ConnectionDocument>();
  for (const transfer of day.transfers) {
    const point = day.points[transfer.point].code;
    const refTo = (id: string, event: EventKind): Ref | undefined => {
      const standIn = standIns.get(id);
      if (!standIn || !callsWith(standIn.calls, event).some((call) => call.point === point)) return undefined;
      return { line: standIn.code, direction: standIn.direction };
    };
    const [from, to] = [refTo(transfer.from, "ARRIVAL"), refTo(transfer.to, "DEPARTURE")];
    if (from && to) connections.set(JSON.stringify([point, from, to]), { point, from, to });
  }
  return [...connections.values()];
}
