/** The filter and the order of the run history, as GraphQL arguments or as JSON in the address of a download. */
import { z } from "zod";
import { faultsUnder } from "../../common/faultsUnder.js";
import { fields, parseShape } from "../../common/shapeFaults.js";
import { type Figure, FIGURES, type RunFilter } from "../../jobs/reporting/filterRuns.js";
import { ORDER_FIELDS, type RunOrder } from "../../jobs/reporting/listRuns.js";
import { text } from "../../scenario/documentValues.js";
import { METHODS } from "../../solver/options.js";
import { SolveOutcome, SolveRunStatus } from "../../store/generated/client.js";
import { fromEnumValue, toEnumValue } from "../planning/enumCase.js";
import { scenarioNode } from "../scenarios/loadScenarios.js";

const MOST_ITEMS = 1000;
const MOST_RANGES = 20;

const listOf = <Item>(item: z.ZodType<Item>): z.ZodType<Item[] | null | undefined> =>
  z.array(item).max(MOST_ITEMS).nullish();

const scenarioId = z
  .string()
  .refine((id) => scenarioNode.keyOf(id), "This is no id of a scenario. Give the id field of a Scenario.")
  .transform((id) => scenarioNode.keyOf(id)!);

const instant = z
  .union([z.date(), z.iso.datetime({ offset: true })], "Give an instant such as 2030-12-15T06:00:00Z.")
  .transform((value) => new Date(value))
  .refine((date) => /^[1-9]/.test(date.toISOString()), "Give an instant from the year 1000 to 9999.")
  .nullish();

const range = fields({
  figure: z.enum(Object.keys(FIGURES) as Figure[]),
  min: z.number().nullish(),
  max: z.number().nullish(),
});

const filterSchema = fields({
  scenarioIds: listOf(scenarioId),
  tags: listOf(text(1000)),
  authors: listOf(text(1000)),
  statuses: listOf(z.enum(SolveRunStatus)),
  outcomes: listOf(z.enum(SolveOutcome)),
  methods: listOf(z.enum(METHODS.map(toEnumValue)).transform(fromEnumValue)),
  createdFrom: instant,
  createdBefore: instant,
  ranges: z.array(range).max(MOST_RANGES).nullish(),
});

const orderSchema = fields({ field: z.enum(ORDER_FIELDS), descending: z.boolean().default(false) });

export function readFilter(input: unknown): RunFilter {
  return faultsUnder(["filter"], () => parseShape(filterSchema, input ?? {}));
}

export function readOrder(input: unknown): RunOrder {
  return faultsUnder(["orderBy"], () => parseShape(orderSchema, input ?? { field: "CREATED_AT", descending: true }));
}
