import type { Resolvers } from "../generated/graphql.js";
import { withUserErrors } from "../userErrors.js";
import { scenarioExports, timetableExports } from "./exportLinks.js";
import { scenarioImport } from "./scenarioImport.js";

export const formatsResolvers: Resolvers = {
  Mutation: {
    scenarioImport: (_, { input }, context) => withUserErrors(() => scenarioImport(context, input), { warnings: [] }),
  },
  Scenario: { exports: scenarioExports },
  Timetable: { exports: (timetable, _, context) => timetableExports(context, timetable) },
};
