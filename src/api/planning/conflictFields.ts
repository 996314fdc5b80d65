/** A stored conflict names things by code. Here they become the objects of the revision that was solved. */
import type { Conflict, ConflictRule } from "../../planning/planResult.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { ConflictResolvers, ConflictRuleResolvers } from "../generated/graphql.js";

interface InScenario {
  /** Loads it only if a field needs it. */
  scenario: () => Promise<Scenario>;
}

export type ConflictInScenario = Conflict & InScenario;
export type RuleInScenario = ConflictRule & InScenario;

function withCodes<Item extends { code: string }>(items: Item[], codes: (string | undefined)[]): Item[] {
  return items.filter(({ code }) => codes.includes(code));
}

export const conflictFields: ConflictResolvers = {
  lines: async ({ scenario, lines }) => withCodes((await scenario()).lines, lines),
  points: async ({ scenario, points }) => withCodes((await scenario()).points, points),
  links: async ({ scenario, links }) => withCodes((await scenario()).links, links),
  rules: ({ scenario, rules }) => rules.map((rule) => ({ ...rule, scenario })),
};

export const conflictRuleFields: ConflictRuleResolvers = {
  lines: async ({ scenario, lines }) => withCodes((await scenario()).lines, lines),
  point: async ({ scenario, point }) => withCodes((await scenario()).points, [point]).at(0) ?? null,
  link: async ({ scenario, link }) => withCodes((await scenario()).links, [link]).at(0) ?? null,
};
