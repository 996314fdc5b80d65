import { DateTimeResolver, JSONResolver } from "graphql-scalars";
import { VERSION } from "../../common/packageInfo.js";
import type { Resolvers } from "../generated/graphql.js";
import { findNode, nodeTypeName } from "../nodes.js";

export const coreResolvers: Resolvers = {
  JSON: JSONResolver,
  DateTime: DateTimeResolver,
  // Each area adds its own node types, so their union is not known here.
  Node: { __resolveType: (model) => nodeTypeName(model) as never },
  Query: {
    node: (_, { id }, context) => findNode(context, id) as Promise<never>,
    caller: (_, __, { caller }) => caller,
    version: () => VERSION,
  },
};
