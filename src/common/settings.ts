/** Settings come from environment variables. Each layer declares its own, and a command reads all that it needs at once. */
import { z } from "zod";
import { type Fault, InputError } from "./inputError.js";

export interface Setting<Value> {
  variable: string;
  /** Reads the variable's text, or undefined if it is unset or empty. */
  schema: z.ZodType<Value>;
  /** Completes "Give ...". */
  expected: string;
  /** Keeps the value out of messages. */
  secret?: boolean;
}

export type SettingValues<Settings> = {
  [Name in keyof Settings]: Settings[Name] extends Setting<infer Value> ? Value : never;
};

export type Environment = Record<string, string | undefined>;

/** The values, or an `InputError` that names every variable at fault. */
export function readSettings<Settings extends Record<string, Setting<unknown>>>(
  settings: Settings,
  environment: Environment = process.env,
): SettingValues<Settings> {
  const faults: Fault[] = [];
  const entries = Object.entries(settings).map(([name, { variable, schema, expected, secret }]) => {
    const text = environment[variable]?.trim() || undefined;
    const result = schema.safeParse(text);
    if (!result.success) {
      const found = text === undefined ? "is not set" : secret ? "cannot be used" : `is ${JSON.stringify(text)}`;
      faults.push({ code: "INVALID_SETTING", path: [], message: `${variable} ${found}. Give ${expected}.` });
    }
    return [name, result.data];
  });
  if (faults.length > 0) throw new InputError(faults);
  return Object.fromEntries(entries) as SettingValues<Settings>;
}

export function wholeNumberSetting(variable: string, fallback: number, least = 1, most = 2 ** 31 - 1): Setting<number> {
  const schema = z.coerce.number().int().min(least).max(most).default(fallback);
  return { variable, schema, expected: `a whole number from ${least} to ${most}` };
}

export function textSetting(variable: string): Setting<string | undefined> {
  return { variable, schema: z.string().optional(), expected: "text" };
}

/** Items separated by commas; none by default. */
export function listSetting<Item>(variable: string, item: z.ZodType<Item, string>, items: string): Setting<Item[]> {
  const split = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);
  const schema = z.string().default("").transform(split).pipe(z.array(item));
  return { variable, schema, expected: `${items}, separated by commas` };
}
