import { formatsRoutes } from "./formats/routes.js";
import type { Route } from "./route.js";
import { runRoutes } from "./runs/routes.js";
import { viewRoutes } from "./views/routes.js";

/** The HTTP routes of every area. */
export const routes: Route[] = [...formatsRoutes, ...runRoutes, ...viewRoutes];
