/** What the mutations that make a scenario share. */
import { z } from "zod";
import { parseShape } from "../../common/shapeFaults.js";
import { scenarioDocumentSchema } from "../../scenario/scenarioDocument.js";
import type { Scenario } from "../../store/generated/client.js";
import { createScenario, type NewScenario } from "../../store/scenarios/createScenario.js";
import type { Context } from "../context.js";

const nameSchema = scenarioDocumentSchema.shape.name;
const nameArgument = z.object({ name: nameSchema.nullish() });

export function saveNewScenario(context: Context, given: Omit<NewScenario, "author">): Promise<Scenario> {
  const { database, caller, settings } = context;
  return database.prisma.$transaction((transaction) =>
    createScenario(transaction, { ...given, author: caller.name, maxItems: settings.maxScenarioItems }),
  );
}

/** The argument `name`, or else the original's name, with the remark if there is room for it. */
export function variantName(args: object, original: Scenario, remark: string): string {
  const extended = `${original.name} (${remark})`;
  return parseShape(nameArgument, args).name ?? (nameSchema.safeParse(extended).success ? extended : original.name);
}
