/** A client of the API as a front-end would have it: fetch for queries and mutations, graphql-ws for subscriptions. */
import { createClient } from "graphql-ws";
import { WebSocket } from "ws";

function dataOf({ data, errors }) {
  if (errors) throw new Error(`The API answered with errors: ${JSON.stringify(errors, null, 1)}`);
  return data;
}

/** `url` is the server's, without a path. */
export function apiClient(url, key = undefined) {
  const headers = key ? { authorization: `Bearer ${key}` } : {};

  /** The whole answer: `{ data, errors, status }`. */
  async function request(query, variables = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { ...headers, "content-type": "application/json" },
      body: JSON.stringify({ query, variables }),
    });
    return { ...(await response.json()), status: response.status };
  }

  /** A graphql-ws client that connects at its first operation, and never again. */
  const socket = (options = {}) =>
    createClient({
      url: `${url.replace("http", "ws")}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: headers,
      retryAttempts: 0,
      ...options,
    });

  /** The data of each event. It subscribes at the first `next`, and leaving the loop unsubscribes. */
  async function* subscribe(query, variables = {}) {
    for await (const result of socket().iterate({ query, variables })) yield dataOf(result);
  }

  return {
    url,
    request,
    socket,
    subscribe,
    /** The data; throws on errors. */
    query: async (query, variables = {}) => dataOf(await request(query, variables)),
    fetch: (path, options = {}) => fetch(url + path, { ...options, headers: { ...headers, ...options.headers } }),
  };
}

/** The first `{ data, errors }` of an operation. It rejects with the close event if the server closes the socket. */
export async function firstResult(socket, query, variables = {}) {
  try {
    for await (const result of socket.iterate({ query, variables })) return result;
  } catch (error) {
    if (Array.isArray(error)) return { errors: error };
    throw error;
  }
}

/** A socket that has been admitted and stays open. `closed` gives its close event. */
export async function openSocket(client) {
  const socket = client.socket({ lazy: false, onNonLazyError: () => {} });
  const closed = new Promise((resolve) => socket.on("closed", ({ code, reason }) => resolve({ code, reason })));
  await new Promise((resolve) => socket.on("connected", resolve));
  return { socket, closed };
}
