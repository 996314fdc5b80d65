/**
 * Decides who a caller is, the same way for HTTP, WebSocket and downloads.
 * Keys are looked up each time, in batches, so that a change by any process holds for the very next request.
 */
import type { IncomingMessage } from "node:http";
import DataLoader from "dataloader";
import { InputError } from "../../common/inputError.js";
import { findApiKeys, hasApiKeys, type KeyGrant, keyState, SECRET_START } from "../../store/apiKeys.js";
import type { Services } from "../context.js";
import { rateLimit } from "../limits/callerLimits.js";
import { Refusal } from "../refusal.js";
import type { Caller, Credential } from "./caller.js";
import { tokenVerifier } from "./oidc.js";
import { HOW_TO_MAKE_A_KEY, isLoopback, requireLocal } from "./origins.js";

export interface Gate {
  /** Checks the credential and counts the request, or throws a `Refusal`. */
  admit(request: IncomingMessage, authorization: string | undefined): Promise<Credential>;
  /** Counts a further request of a caller who has been admitted. */
  count(caller: Caller): void;
  /** Whether no credentials are set up, so that the server's own machine may do everything. */
  isOpen(): Promise<boolean>;
}

const LOCAL_CALLER: Caller = { id: "local", name: "local", role: "ADMIN" };

/** Throws an `InputError` if the settings would let other machines in without credentials. */
export async function createGate({ database, settings, log }: Services): Promise<Gate> {
  const verifyToken = tokenVerifier(settings, log);
  const countRequest = rateLimit(settings.maxRequestsPerSecond);
  const keys = batched((secrets: readonly string[]) => findApiKeys(database, secrets));
  const anyKey = batched(async (askers: readonly true[]) =>
    Array<boolean>(askers.length).fill(await hasApiKeys(database)),
  );
  let locked = verifyToken !== undefined;

  async function isOpen(): Promise<boolean> {
    if (!locked && (await anyKey.load(true))) locked = true;
    return !locked;
  }

  async function requireOpen(): Promise<void> {
    if (await isOpen()) return;
    throw new Refusal("UNAUTHENTICATED", 'This server needs an API key or a token. Send "Authorization: Bearer ...".');
  }

  async function identify(request: IncomingMessage, authorization = ""): Promise<Credential> {
    const token = /^Bearer +(\S+) *$/i.exec(authorization)?.[1];
    if (token === undefined || (await isOpen())) {
      await requireOpen();
      requireLocal(request);
      return { caller: LOCAL_CALLER, recheck: requireOpen };
    }
    if (verifyToken && !token.startsWith(SECRET_START)) return verifyToken(token);
    const recheck = async (): Promise<Caller> => callerOf(await keys.load(token));
    return { caller: await recheck(), recheck };
  }

  if (!isLoopback(settings.host) && (await isOpen())) {
    const message = `HOST is ${settings.host}, but with no credentials set up the server listens on loopback only. ${HOW_TO_MAKE_A_KEY}`;
    throw InputError.of("INVALID_SETTING", message);
  }
  return {
    isOpen,
    count: (caller) => countRequest(caller.id),
    async admit(request, authorization) {
      const credential = await identify(request, authorization);
      countRequest(credential.caller.id);
      return credential;
    },
  };
}

function batched<Key, Value>(load: (keys: readonly Key[]) => Promise<Value[]>): DataLoader<Key, Value> {
  // Requests come in separate callbacks of one turn of the event loop.
  const batchScheduleFn = (dispatch: () => void): void => void setImmediate(dispatch);
  return new DataLoader(load, { cache: false, batchScheduleFn });
}

function callerOf(key: KeyGrant | undefined): Caller {
  const state = key ? keyState(key) : "unknown";
  if (key && state === "active") return { id: `key:${key.id}`, name: key.name, role: key.role };
  throw new Refusal("UNAUTHENTICATED", `This API key is ${state}. Ask an admin for a new one.`);
}
