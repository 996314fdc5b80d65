import { pipeline } from "node:stream/promises";
import type { Request, Response } from "express";
import { z } from "zod";
import { InputError } from "../../common/inputError.js";
import { fields, parseShape } from "../../common/shapeFaults.js";
import { toCsv } from "../../formats/tables/toCsv.js";
import type { RunFilter } from "../../jobs/reporting/filterRuns.js";
import { historyTable } from "../../jobs/reporting/historyTable.js";
import type { RunOrder } from "../../jobs/reporting/listRuns.js";
import type { Context } from "../context.js";
import { readFilter, readOrder } from "./readFilter.js";

/** Without it, Excel takes UTF-8 for a legacy code page. */
const BYTE_ORDER_MARK = "\uFEFF";

const querySchema = fields({ filter: z.string(), orderBy: z.string() }).partial();

export async function downloadCsv(request: Request, response: Response, { database }: Context): Promise<void> {
  const table = historyTable(database.prisma, ...readQuery(request));
  await pipeline(async function* () {
    yield BYTE_ORDER_MARK;
    for await (const rows of table) yield toCsv(rows);
  }, response.attachment("solve-runs.csv"));
}

function readQuery({ query }: Request): [RunFilter, RunOrder] {
  const { filter, orderBy } = parseShape(querySchema, { ...query });
  return [readFilter(parseJson("filter", filter)), readOrder(parseJson("orderBy", orderBy))];
}

function parseJson(name: string, text = "null"): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw InputError.of("INVALID_VALUE", "This is no JSON. Give what the same argument of solveRuns takes.", [name]);
  }
}
