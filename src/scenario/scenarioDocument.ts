/**
 * The scenario document as its author wrote it: what was left out stays left out, so that it keeps following its
 * default. `resolveScenario` applies the defaults. docs/scenario-format.md gives the meaning of every field.
 */
import { z } from "zod";
import { fields } from "../common/shapeFaults.js";
import { code, direction, eventKind, extensions, seconds, text, weight } from "./documentValues.js";

const headway = seconds.min(1);
const percent = z.number().min(0).max(1000);
const factor = z.number().min(1).max(1000);

const rules = fields({
  tripReservePercent: percent,
  trainReservePercent: percent,
  maxTripFactor: factor,
  maxDwellFactor: factor,
  maxExtraJourneySeconds: seconds,
  maxCrossingWaitSeconds: seconds,
  connectionWeights: z.array(weight).length(3),
}).partial();

const point = fields({
  code,
  name: text(500).optional(),
  latitude: z.number().min(-90).max(90).optional(),
  longitude: z.number().min(-180).max(180).optional(),
  position: fields({ x: z.number(), y: z.number() }).optional().describe("Where to draw it; y grows downwards."),
  allowsCrossing: z.boolean().optional(),
  minTransferSeconds: seconds.optional(),
  extensions: extensions.optional(),
});

const headways = fields({
  fastAfterFast: headway,
  fastAfterRegional: headway,
  regionalAfterFast: headway,
  regionalAfterRegional: headway,
}).partial();

const track = z.int().min(1).max(1000);

const link = fields({
  code,
  from: code,
  to: code,
  tracks: track.optional(),
  lengthMeters: z.number().min(0).optional(),
  ignoreHeadways: z.boolean().optional(),
  opposingHeadwaySeconds: headway.optional(),
  headwaySeconds: headways.optional(),
});

const call = fields({
  point: code,
  stops: z.boolean().optional(),
  minDwellSeconds: seconds.optional(),
  maxDwellSeconds: seconds.optional(),
  drivingSeconds: seconds.optional().describe("Required on every call but the first."),
  maxTripSeconds: seconds.optional(),
  link: code.optional(),
  track: track.optional(),
});

const itinerary = fields({ direction, calls: z.array(call).min(2).max(1000) });

const line = fields({
  code,
  name: text(500).optional(),
  trainType: text(200).optional(),
  category: z.enum(["FAST", "REGIONAL"]).optional(),
  weight: weight.optional(),
  intervalSeconds: seconds.min(1).optional(),
  itineraries: z.array(itinerary).min(1).max(2),
  extensions: extensions.optional(),
});

const refFields = { line: code, direction, visit: z.int().min(1).max(1000).optional() };
const ref = fields(refFields);
const eventRef = fields({ ...refFields, event: eventKind });

const connection = fields({
  point: code,
  from: ref,
  to: ref,
  minSeconds: seconds.optional(),
  maxSeconds: seconds.optional(),
  priority: z.literal([1, 2, 3]).optional(),
  weight: weight.optional(),
});

const separation = fields({
  points: z.array(code).min(1),
  itineraries: z.array(ref).min(2),
  toleranceSeconds: seconds.optional(),
});

const pointHeadway = fields({ point: code, first: eventRef, second: eventRef, seconds: headway });

const turnaround = fields({
  from: ref,
  to: ref,
  minSeconds: seconds,
  maxSeconds: seconds.optional(),
  weight: weight.optional(),
});

const timeWindow = fields({ point: code, at: eventRef, earliestSeconds: seconds, latestSeconds: seconds });

const symmetry = fields({ line: code, axisSeconds: seconds.optional(), toleranceSeconds: seconds.optional() });

const hub = fields({
  point: code,
  lines: z.array(code).min(1),
  atSeconds: seconds.optional(),
  toleranceSeconds: seconds.optional(),
  transferSeconds: seconds.optional(),
});

const demand = fields({ from: code, to: code, passengers: weight });

export const scenarioDocumentSchema = fields({
  $schema: text(500).optional(),
  format: z.literal("taktwerk-scenario"),
  version: z.literal(1),
  name: text(500).min(1),
  periodSeconds: z.int().min(1).max(86_400).optional(),
  resolutionSeconds: z.int().min(1).max(86_400).optional(),
  rules: rules.optional(),
  points: z.array(point),
  links: z.array(link),
  lines: z.array(line),
  connections: z.array(connection).optional(),
  separations: z.array(separation).optional(),
  pointHeadways: z.array(pointHeadway).optional(),
  turnarounds: z.array(turnaround).optional(),
  timeWindows: z.array(timeWindow).optional(),
  symmetries: z.array(symmetry).optional(),
  hubs: z.array(hub).optional(),
  demand: z.array(demand).optional(),
  extensions: extensions.optional(),
});

export type ScenarioDocument = z.infer<typeof scenarioDocumentSchema>;
export type RulesDocument = z.infer<typeof rules>;
export type PointDocument = z.infer<typeof point>;
export type HeadwaysDocument = z.infer<typeof headways>;
export type LinkDocument = z.infer<typeof link>;
export type CallDocument = z.infer<typeof call>;
export type ItineraryDocument = z.infer<typeof itinerary>;
export type LineDocument = z.infer<typeof line>;
export type Ref = z.infer<typeof ref>;
export type EventRef = z.infer<typeof eventRef>;
export type ConnectionDocument = z.infer<typeof connection>;
export type SeparationDocument = z.infer<typeof separation>;
export type PointHeadwayDocument = z.infer<typeof pointHeadway>;
export type TurnaroundDocument = z.infer<typeof turnaround>;
export type TimeWindowDocument = z.infer<typeof timeWindow>;
export type SymmetryDocument = z.infer<typeof symmetry>;
export type HubDocument = z.infer<typeof hub>;
export type DemandDocument = z.infer<typeof demand>;
