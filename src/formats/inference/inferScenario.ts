import { objectiveMinutes } from "../../evaluation/objective.js";
import { parseScenario } from "../../scenario/parseScenario.js";
import { resolveScenario } from "../../scenario/resolveScenario.js";
import type { ScenarioDocument } from "../../scenario/scenarioDocument.js";
import { toTimetableDocument } from "../../scenario/timetable.js";
import type { Reading } from "../imported.js";
import type { Warning } from "../warning.js";
import { deriveConnections } from "./deriveConnections.js";
import { evenSeparations } from "./evenSeparations.js";
import { toLineDocument, widenLimits } from "./inferBounds.js";
import { inferLinks } from "./inferLinks.js";
import { inferTracks } from "./inferTracks.js";
import { snapToGrid } from "./snapToGrid.js";
import type { TimedNetwork } from "./timedNetwork.js";

export interface InferenceOptions {
  deriveConnections?: boolean;
  /** Keep the lines apart that the times spread evenly. */
  keepEvenSpread?: boolean;
}

/** Builds a scenario around given times, so that they are a valid timetable of it. Each inference adds a warning. */
export function inferScenario(network: TimedNetwork, options: InferenceOptions, warnings: Warning[]): Reading {
  const { name, periodSeconds, points, connections, extensions } = network;
  const { resolutionSeconds, lines } = snapToGrid(network.lines, warnings);
  const document: ScenarioDocument = {
    format: "taktwerk-scenario",
    version: 1,
    name,
    periodSeconds,
    resolutionSeconds,
    rules: { tripReservePercent: 0, trainReservePercent: 0 },
    points,
    links: inferLinks(lines, warnings),
    lines: lines.map((line) => toLineDocument(line, warnings)),
    ...(connections.length > 0 && { connections }),
    ...(extensions && { extensions }),
  };
  const times = lines.flatMap((line) => line.itineraries.map((itinerary) => itinerary.calls));
  const draft = { scenario: resolveScenario(document), times };
  inferTracks(draft, warnings);
  widenLimits(draft, warnings);
  if (options.deriveConnections) {
    const derived = deriveConnections(draft);
    if (derived.length > 0) document.connections = [...connections, ...derived];
    const message = `${derived.length} connections were derived from the transfers that the times offer. They count in the objective and have no upper limit.`;
    warnings.push({ code: "CONNECTIONS_DERIVED", message });
  }
  const separations = options.keepEvenSpread ? evenSeparations(draft) : [];
  if (separations.length > 0) {
    document.separations = separations;
    const message = `${separations.length} separations keep similar services as evenly spread as they are now. Remove those that you do not want.`;
    warnings.push({ code: "SEPARATIONS_SUGGESTED", message });
  }

  const final = { scenario: resolveScenario(parseScenario(document)), times };
  return { document, timetable: toTimetableDocument(final, objectiveMinutes(final)) };
}
