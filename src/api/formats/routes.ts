import type { Route } from "../route.js";
import { downloadScenario, downloadTimetable } from "./download.js";
import { upload } from "./upload.js";

export const formatsRoutes: Route[] = [
  { method: "post", path: "/imports", role: "PLANNER", handle: upload },
  { method: "get", path: "/scenarios/:id/exports/:format", role: "VIEWER", handle: downloadScenario },
  { method: "get", path: "/timetables/:id/exports/:format", role: "VIEWER", handle: downloadTimetable },
];
