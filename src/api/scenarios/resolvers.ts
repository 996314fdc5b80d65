import type { Resolvers } from "../generated/graphql.js";
import { itemFields } from "./itemFields.js";
import { itemMutations } from "./itemMutations.js";
import { revisionFields } from "./revisionFields.js";
import { scenarioFields } from "./scenarioFields.js";
import { scenarioMutations } from "./scenarioMutations.js";

export const scenariosResolvers: Resolvers = {
  ...itemFields,
  ...revisionFields,
  Query: { ...scenarioFields.Query, ...revisionFields.Query },
  Scenario: { ...scenarioFields.Scenario, ...revisionFields.Scenario },
  Mutation: { ...scenarioMutations, ...itemMutations },
};
