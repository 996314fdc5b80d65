import { taskModule } from "../heavy/pool.js";
import type * as Tasks from "./tasks.js";

export const viewTasks = taskModule<typeof Tasks>(new URL("./tasks.js", import.meta.url));
