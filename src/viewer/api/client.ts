/** All that a client of the API needs: requests, subscriptions and files, each with the key if there is one. */
import { createClient } from "graphql-ws";
import type { TypedDocumentString } from "../generated/graphql.js";

const KEY_ITEM = "taktwerk-key";

/** Fires `refused` when the server wants a key, or another one. */
export const access = new EventTarget();

/** The key lasts as long as the tab, and never goes into an address. */
export const hasKey = (): boolean => sessionStorage.getItem(KEY_ITEM) !== null;

export function storeKey(key: string): void {
  if (key === "") sessionStorage.removeItem(KEY_ITEM);
  else sessionStorage.setItem(KEY_ITEM, key);
}

function credentials(): Record<string, string> {
  return hasKey() ? { authorization: `Bearer ${sessionStorage.getItem(KEY_ITEM)}` } : {};
}

interface Problem {
  message: string;
  path?: readonly (string | number)[];
}

interface Answer<Data> {
  data?: Data | null;
  errors?: readonly Problem[];
  userErrors?: Problem[];
}

/** Throws if the user has something to mend. */
export function expectNoUserErrors(userErrors: readonly Problem[] = []): void {
  const lines = userErrors.map(({ path = [], message }) =>
    path.length > 0 ? `${path.join(".")}: ${message}` : message,
  );
  if (lines.length > 0) throw new Error(lines.join("\n"));
}

function dataOf<Data>({ data, errors = [] }: Answer<Data>): Data {
  if (errors.length > 0 || !data)
    throw new Error(errors.map(({ message }) => message).join("\n") || "The answer is empty.");
  return data;
}

/** Paths are taken relative to the page, so that it works under a proxy's path too. */
export async function send(path: string, init: RequestInit = {}): Promise<Response> {
  const request = new Request(path.replace(/^\//, ""), { ...init, headers: { ...init.headers, ...credentials() } });
  const response = await fetch(request).catch(() => {
    throw new Error("The server does not answer. Check that it is running, then reload the page.");
  });
  if (response.ok) return response;
  if (response.status === 401) access.dispatchEvent(new Event("refused"));
  const answer = (await response.json().catch(() => ({}))) as Answer<never>;
  expectNoUserErrors(answer.userErrors);
  return dataOf({ errors: answer.errors ?? [{ message: `The server answered with status ${response.status}.` }] });
}

export async function request<Data, Variables>(
  operation: TypedDocumentString<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const body = JSON.stringify({ query: operation.toString(), variables });
  const response = await send("graphql", { method: "POST", headers: { "content-type": "application/json" }, body });
  return dataOf((await response.json()) as Answer<Data>);
}

const sockets = createClient({
  url: new URL("graphql", location.href).href.replace(/^http/, "ws"),
  connectionParams: credentials,
  lazyCloseTimeout: 10_000,
  // A run outlives a restart of the server, and so should the page that watches it.
  shouldRetry: () => true,
  retryAttempts: Infinity,
  retryWait: () => new Promise((resolve) => setTimeout(resolve, 2000)),
});

/** Returns the function that ends the subscription. */
export function subscribe<Data, Variables extends Record<string, unknown>>(
  operation: TypedDocumentString<Data, Variables>,
  variables: Variables,
  onData: (data: Data) => void,
  onError: (message: string) => void,
): () => void {
  const broken = (): void => onError("Live updates have stopped. Reload the page.");
  return sockets.subscribe<Data>(
    { query: operation.toString(), variables },
    { next: ({ data }) => (data ? onData(data) : broken()), error: broken, complete: () => undefined },
  );
}

/** A plain link could not carry the key. Returns the warnings about what the file leaves out. */
export async function download(path: string, fileName: string): Promise<string[]> {
  const response = await send(path);
  const link = document.createElement("a");
  link.download = fileName;
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  const warnings = JSON.parse(response.headers.get("Taktwerk-Warnings") ?? "[]") as Problem[];
  return warnings.map(({ message }) => message);
}
