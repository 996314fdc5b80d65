import type { Route } from "./route.js";
import { runRoutes } from "./runs/routes.js";

/** The HTTP routes of every area. */
export const routes: Route[] = [...runRoutes];
