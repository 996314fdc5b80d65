import { useEffect, useRef, useState } from "preact/hooks";
import type { TypedDocumentString } from "../generated/graphql.js";
import { request, subscribe } from "./client.js";

export interface Loaded<Data> {
  data?: Data;
  error?: string;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * Loads what `key` names. When only `version` changes, the old data stays on show while the new is loaded, and changes
 * that come faster than the answers are folded into one request.
 */
export function useLoaded<Data>(key: string | undefined, load: () => Promise<Data>, version?: unknown): Loaded<Data> {
  const [state, setState] = useState<Loaded<Data> & { key?: string; version?: unknown }>({});
  const wanted = state.key === key && state.version === version ? undefined : key;
  useEffect(() => {
    if (wanted === undefined) return;
    let current = true;
    const settle = (result: Loaded<Data>): void => {
      if (current) setState({ ...result, key, version });
    };
    load().then(
      (data) => settle({ data }),
      (error) => settle({ error: messageOf(error) }),
    );
    return () => (current = false);
  }, [wanted, state]);
  return key !== undefined && state.key === key ? state : {};
}

/** Without variables it waits. */
export function useQuery<Data, Variables>(
  operation: TypedDocumentString<Data, Variables>,
  variables: Variables | undefined,
  version?: unknown,
): Loaded<Data> {
  return useLoaded(variables && JSON.stringify(variables), () => request(operation, variables!), version);
}

/** The latest event. Without variables it waits. */
export function useSubscription<Data, Variables extends Record<string, unknown>>(
  operation: TypedDocumentString<Data, Variables>,
  variables: Variables | undefined,
): Loaded<Data> {
  const key = JSON.stringify(variables);
  const [state, setState] = useState<Loaded<Data> & { key?: string }>({});
  useEffect(
    () =>
      variables &&
      subscribe(
        operation,
        variables,
        (data) => setState({ key, data }),
        (error) => setState({ key, error }),
      ),
    [key],
  );
  return state.key === key ? state : {};
}

/** Follows the value, but changes at most once in the given time. */
export function useThrottled<Value>(value: Value, milliseconds: number): Value {
  const [shown, setShown] = useState(value);
  const changedAt = useRef(0);
  useEffect(() => {
    if (value === shown) return;
    const timer = setTimeout(
      () => {
        changedAt.current = Date.now();
        setShown(value);
      },
      Math.max(0, changedAt.current + milliseconds - Date.now()),
    );
    return () => clearTimeout(timer);
  }, [value]);
  return shown;
}

export interface Action {
  busy: boolean;
  error?: string;
  /** Does nothing while earlier work is under way, so a double click starts it once. */
  run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "run">>({ busy: false });
  function run(work: () => Promise<unknown>): void {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error) => setState({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, run };
}
