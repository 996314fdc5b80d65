import { z } from "zod";
import { fields } from "../common/shapeFaults.js";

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

const DIAGRAM_KINDS = ["netgraph", "graphical", "occupation", "clock"] as const;

export const diagramSchema = z.discriminatedUnion(
  "kind",
  [
    fields({ kind: z.literal("netgraph"), ...optionSchemas.netgraph.shape }),
    fields({ kind: z.literal("graphical"), ...optionSchemas.graphicalTimetable.shape }),
    fields({ kind: z.literal("occupation"), ...optionSchemas.stationOccupation.shape }),
    fields({ kind: z.literal("clock"), point: item }),
  ],
  `There is no such diagram. Give an object whose kind is one of ${DIAGRAM_KINDS.join(", ")}.`,
);

export type Diagram = z.infer<typeof diagramSchema>;
