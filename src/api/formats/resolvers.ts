import type { Resolvers } from "../generated/graphql.js";
import { withUserErrors } from "../userErrors.js";
import { scenarioImport } from "./scenarioImport.js";

export const formatsResolvers: Resolvers = {
  Mutation: {
    scenarioImport: (_, { input }, context) => withUserErrors(() => scenarioImport(context, input), { warnings: [] }),
  },
};
