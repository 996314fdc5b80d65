import { z } from "zod";
import { fields, parseShape } from "../common/shapeFaults.js";

/** A code, or else a name. */
const item = z.string();
const timeSpan = { from: z.string().optional(), to: z.string().optional() };

export const optionSchemas = {
  netgraph: fields({ mainStationsOnly: z.boolean().optional() }),
  graphicalTimetable: fields({ points: z.array(item).min(2).max(1000), ...timeSpan }),
  commercialTimetable: fields({ line: item, ...timeSpan }),
  departureBoard: fields({ point: item, ...timeSpan }),
  stationOccupation: fields({ point: item, clearanceSeconds: z.int().min(1).max(3600).optional() }),
};

export type ViewName = keyof typeof optionSchemas;
export type ViewOptions<Name extends ViewName> = z.infer<(typeof optionSchemas)[Name]>;

export const diagramOptionSchemas = {
  netgraph: optionSchemas.netgraph,
  graphical: optionSchemas.graphicalTimetable,
  occupation: optionSchemas.stationOccupation,
  clock: fields({ point: item }),
};

type DiagramKind = keyof typeof diagramOptionSchemas;
export type Diagram = {
  [Kind in DiagramKind]: { kind: Kind } & z.infer<(typeof diagramOptionSchemas)[Kind]>;
}[DiagramKind];

export function parseDiagram(given: unknown): Diagram {
  const kinds = Object.keys(diagramOptionSchemas) as DiagramKind[];
  const { kind, ...options } = parseShape(z.looseObject({ kind: z.enum(kinds) }), given);
  return { kind, ...parseShape<object>(diagramOptionSchemas[kind], options) } as Diagram;
}
