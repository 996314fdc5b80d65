/** Limits that the text of a query decides. */
import { maxDepthRule } from "@escape.tech/graphql-armor-max-depth";
import type { ParseOptions, ValidationRule } from "graphql";
import { Refusal } from "../refusal.js";
import type { ApiSettings } from "../settings.js";

/** Validation takes time quadratic in the fields of a query. Large inputs belong in variables, which are not counted. */
export const PARSE_OPTIONS: ParseOptions = { maxTokens: 5000 };

export function depthRule({ maxQueryDepth }: ApiSettings): ValidationRule {
  const message = `The query nests fields deeper than the limit of ${maxQueryDepth} (TAKTWERK_MAX_QUERY_DEPTH). Split it into flatter queries.`;
  return maxDepthRule({
    n: maxQueryDepth,
    flattenFragments: true,
    propagateOnRejection: false,
    onReject: [(context) => context?.reportError(new Refusal("QUERY_TOO_DEEP", message))],
  });
}
