/** The diagrams as SVG. */
import type { Response } from "express";
import { type Diagram, diagramOptionSchemas } from "../../views/options.js";
import { parseQuery } from "../formats/query.js";
import type { Route } from "../route.js";
import { loadConvergence, solveRunNode } from "../runs/loadRuns.js";
import { scenarioAt } from "../scenarios/loadScenarios.js";
import { documentsOf, timetableNode } from "../timetables/loadTimetables.js";
import { viewTasks } from "./taskModule.js";

const timetableRoutes = Object.entries(diagramOptionSchemas).map(([kind, schema]): Route => ({
  method: "get",
  path: `/timetables/:id/diagrams/${kind}.svg`,
  role: "VIEWER",
  async handle(request, response, context) {
    const diagram = { kind, ...parseQuery<object>(schema, request) } as Diagram;
    const row = await timetableNode.require(context, String(request.params.id));
    const svg = await context.cached(["diagram", row.id, row.version, diagram], async () =>
      context.pool.run(viewTasks, "diagram", await documentsOf(context, row), diagram),
    );
    sendSvg(response, svg);
  },
}));

export const viewRoutes: Route[] = [
  ...timetableRoutes,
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

function sendSvg(response: Response, svg: string): void {
  response.set({ "Content-Security-Policy": "default-src 'none'", "X-Content-Type-Options": "nosniff" });
  response.type("image/svg+xml").send(svg);
}
