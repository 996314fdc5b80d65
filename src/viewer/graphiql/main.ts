/** GraphiQL, bundled so that it loads nothing from other hosts. */
import { createGraphiQLFetcher, type Fetcher, fetcherReturnToPromise } from "@graphiql/toolkit";
import { GraphiQL } from "graphiql";
import "graphiql/style.css";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { EXAMPLES, NEWEST } from "./examples.js";

const url = location.origin + location.pathname;
const send = createGraphiQLFetcher({
  url,
  subscriptionUrl: url.replace("http", "ws"),
  enableIncrementalDelivery: false,
});

const fetcher: Fetcher = async (request, options) => {
  const variables = { ...(request.variables as Record<string, unknown> | undefined) };
  for (const [name, value] of Object.entries(variables)) {
    if (typeof value !== "string" || !Object.hasOwn(NEWEST, value)) continue;
    const { data } = await fetcherReturnToPromise(send({ query: NEWEST[value] }, { headers: options?.headers }));
    variables[name] = (data as { list: { nodes: { id: string }[] } } | undefined)?.list.nodes[0]?.id ?? value;
  }
  return send({ ...request, variables }, options);
};

const defaultTabs = EXAMPLES.map(({ query, variables }) => ({ query, variables: JSON.stringify(variables, null, 2) }));

createRoot(document.getElementById("graphiql")!).render(
  createElement(GraphiQL, { fetcher, defaultTabs, defaultEditorToolsVisibility: true }),
);
