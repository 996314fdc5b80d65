/** The diagrams as SVG. */
import type { Request, Response } from "express";
import { parseShape } from "../../common/shapeFaults.js";
import { diagramSchema } from "../../views/options.js";
import type { Route } from "../route.js";
import { loadConvergence, solveRunNode } from "../runs/loadRuns.js";
import { scenarioAt } from "../scenarios/loadScenarios.js";
import { documentsOf, timetableNode } from "../timetables/loadTimetables.js";
import { viewTasks } from "./taskModule.js";

export const viewRoutes: Route[] = [
  {
    method: "get",
    path: "/timetables/:id/diagrams/:kind.svg",
    role: "VIEWER",
    async handle(request, response, context) {
      const diagram = parseShape(diagramSchema, { ...optionsIn(request), kind: request.params.kind });
      const row = await timetableNode.require(context, String(request.params.id));
      const svg = await context.cached(["diagram", row.id, row.version, diagram], async () =>
        context.pool.run(viewTasks, "diagram", await documentsOf(context, row), diagram),
      );
      sendSvg(response, svg);
    },
  },
  {
    method: "get",
    path: "/solve-runs/:id/diagrams/convergence.svg",
    role: "VIEWER",
    async handle(request, response, context) {
      const run = await solveRunNode.require(context, String(request.params.id));
      const { name } = await scenarioAt(context, run.scenarioId, run.scenarioRevision);
      const samples = [...(await loadConvergence(context, run.id)), { elapsedSeconds: run.elapsedSeconds }];
      const svg = await context.cached(["convergence", run.id, samples.length, run.elapsedSeconds], () =>
        context.pool.run(viewTasks, "drawConvergence", samples, name),
      );
      sendSvg(response, svg);
    },
  },
];

/** A query holds only text. What is not a flag or a number where one belongs stays text, for the schema to refuse. */
function optionsIn({ query }: Request): Record<string, unknown> {
  const { mainStationsOnly: flag, clearanceSeconds: seconds, points } = query;
  return {
    ...query,
    ...((flag === "true" || flag === "false") && { mainStationsOnly: flag === "true" }),
    ...(typeof seconds === "string" && /^\d+$/.test(seconds) && { clearanceSeconds: Number(seconds) }),
    ...(typeof points === "string" && { points: [points] }),
  };
}

function sendSvg(response: Response, svg: string): void {
  response.set({ "Content-Security-Policy": "default-src 'none'", "X-Content-Type-Options": "nosniff" });
  response.type("image/svg+xml").send(svg);
}
