import type { Request } from "express";
import type { z } from "zod";
import { parseShape } from "../../common/shapeFaults.js";

const NUMBERS = ["periodSeconds", "fromHour", "toHour", "routeTypes", "revision"];
const BOOLEANS = ["deriveConnections"];
const LISTS = ["agencies", "routes", "routeTypes"];

/** Options from a query string, in which all is text and a list is a repeated parameter. */
export function parseQuery<Options>(schema: z.ZodType<Options>, request: Request): Options {
  const entries = Object.entries(request.query).map(([name, given]) => {
    const values = [given].flat().map((text) => typed(name, text));
    return [name, LISTS.includes(name) || values.length > 1 ? values : values[0]];
  });
  return parseShape(schema, Object.fromEntries(entries));
}

function typed(name: string, text: unknown): unknown {
  if (BOOLEANS.includes(name) && (text === "true" || text === "false")) return text === "true";
  return NUMBERS.includes(name) && typeof text === "string" && /^\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}
