import { once } from "node:events";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { createPool, taskModule } from "../../src/api/heavy/pool.js";
import { createResultCache } from "../../src/api/heavy/resultCache.js";
import { InputError } from "../../src/common/inputError.js";

test("the pool gives results and input errors, and outlives a thread that dies", async () => {
  const pool = createPool(pino({ level: "silent" }));
  onTestFinished(pool.close);
  const tasks = taskModule(new URL("../support/poolTasks.js", import.meta.url));
  const refusal = await pool.run(tasks, "refuse").catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.faults).toEqual([{ code: "BAD", message: "Mend it.", path: ["lines", 2] }]);
  await expect(pool.run(tasks, "die")).rejects.not.toBeInstanceOf(InputError);
  expect(await pool.run(tasks, "add", 2, 3)).toBe(5);
});

test("a ready thread loads its modules before any task asks for them", async () => {
  const loaded = new BroadcastChannel("poolTasks");
  onTestFinished(() => loaded.close());
  const announced = once(loaded, "message");
  const tasks = taskModule(new URL("../support/poolTasks.js", import.meta.url));
  const pool = createPool(pino({ level: "silent" }), [tasks]);
  onTestFinished(pool.close);
  expect((await announced)[0].data).toBe("loaded");
  expect(await pool.run(tasks, "add", 2, 3)).toBe(5);
});

test("a result is worked out once, also for callers who come meanwhile", async () => {
  const cached = createResultCache();
  const compute = vi.fn(async () => null);
  expect(await Promise.all([cached(["a", 1], compute), cached(["a", 1], compute)])).toEqual([null, null]);
  await cached(["a", 1], compute);
  expect(compute).toHaveBeenCalledOnce();
});

test("a failure is not remembered", async () => {
  const cached = createResultCache();
  await expect(cached(["a"], () => Promise.reject(new Error("away")))).rejects.toThrow("away");
  expect(await cached(["a"], async () => 1)).toBe(1);
});

test("the cache forgets the oldest results beyond its size, and still hands out one that is too large", async () => {
  const cached = createResultCache(1000);
  for (const key of ["a", "b", "c"]) await cached([key], async () => key.repeat(400));
  expect(await cached(["c"], async () => "again")).toHaveLength(400);
  expect(await cached(["a"], async () => "again")).toBe("again");
  expect(await cached(["large"], async () => "x".repeat(5000))).toHaveLength(5000);
});
