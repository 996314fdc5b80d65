import type { Resolvers } from "./generated/graphql.js";
import { accessResolvers } from "./access/resolvers.js";
import { coreResolvers } from "./core/resolvers.js";

/** The resolvers of every area of the schema. */
export const resolvers: Resolvers[] = [accessResolvers, coreResolvers];
