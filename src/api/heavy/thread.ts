/** What a thread of the pool runs. */
import { type Fault, InputError } from "../../common/inputError.js";

export interface TaskCall {
  href: string;
  name: string;
  args: unknown[];
}

/** Cloning would strip an `InputError` of its class and its faults. */
export type TaskResult = { value: unknown } | { faults: readonly Fault[] };

export default async function runTask({ href, name, args }: TaskCall): Promise<TaskResult> {
  const tasks = (await import(href)) as Record<string, (...args: unknown[]) => unknown>;
  try {
    return { value: await tasks[name](...args) };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults };
    throw error;
  }
}
