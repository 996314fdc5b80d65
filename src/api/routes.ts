import type { Route } from "./route.js";

/** The HTTP routes of every area. */
export const routes: Route[] = [];
