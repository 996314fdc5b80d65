/** The entry of a solver thread: it runs one method until that returns. */
import { parentPort, workerData } from "node:worker_threads";

import type { Method } from "../options.js";
import { runStartMethod } from "../runStartMethod.js";
import type { Task } from "../task.js";
import { createTask } from "./createTask.js";
import { loadHighs } from "./loadHighs.js";
import type { ThreadInput } from "./protocol.js";

const methods: Record<Method, () => Promise<(task: Task, seat: ThreadInput) => void>> = {
  auto: async () => (await import("../auto/solveAuto.js")).solveAuto,
  sequential: async () => (await import("../sequential/solveSequential.js")).solveSequential,
  cyclic: async () => (await import("../milp/solveCyclic.js")).solveCyclic,
  classical: async () => (await import("../milp/solveClassical.js")).solveClassical,
  geographical: async () => (await import("../geographical/solveGeographical.js")).solveGeographical,
};

const input = workerData as ThreadInput;
const [highs, method] = await Promise.all([loadHighs(), methods[input.options.method ?? "auto"]()]);
const task = createTask(input, highs, (message) => parentPort?.postMessage(message));
const isOpen = task.shouldStop() || input.thread > 0 || runStartMethod(task);
if (isOpen && !task.shouldStop()) method(task, input);
