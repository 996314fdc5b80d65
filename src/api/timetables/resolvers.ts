import type { Resolvers } from "../generated/graphql.js";
import { timetableFields } from "./timetableFields.js";
import { timetableMutations } from "./timetableMutations.js";

export const timetablesResolvers: Resolvers = { ...timetableFields, Mutation: timetableMutations };
