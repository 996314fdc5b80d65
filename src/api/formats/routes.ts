import type { Route } from "../route.js";
import { upload } from "./upload.js";

export const formatsRoutes: Route[] = [{ method: "post", path: "/imports", role: "PLANNER", handle: upload }];
