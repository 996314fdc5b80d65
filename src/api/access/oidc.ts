/** Bearer tokens from the operator's OpenID Connect provider: JWTs, checked against the keys that it publishes. */
import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from "jose";
import type { Logger } from "pino";
import { z } from "zod";
import { InputError } from "../../common/inputError.js";
import { Refusal } from "../refusal.js";
import type { ApiSettings } from "../settings.js";
import { type Credential, ROLES } from "./caller.js";

export type VerifyToken = (token: string) => Promise<Credential>;

const PROVIDER_TIMEOUT_MILLISECONDS = 5000;

/** Undefined if no provider is set. The provider is first asked when a token comes, so the server starts without it. */
export function tokenVerifier(settings: ApiSettings, log: Logger): VerifyToken | undefined {
  const { oidcIssuer: issuer, oidcAudience: audience, oidcRoleClaim } = settings;
  if (!issuer && !audience) return undefined;
  if (!issuer || !audience) {
    const missing = issuer ? "TAKTWERK_OIDC_AUDIENCE" : "TAKTWERK_OIDC_ISSUER";
    throw InputError.of("INVALID_SETTING", `${missing} is not set. Give both the issuer and the audience, or neither.`);
  }
  let keys: JWTVerifyGetKey | undefined;
  const getKey: JWTVerifyGetKey = async (...token) => {
    try {
      return await (keys ??= await discoverKeys(issuer))(...token);
    } catch (error) {
      if (isAboutTheToken(error)) throw error;
      log.error({ err: error, issuer }, "Cannot fetch the keys of the OpenID Connect provider");
      throw new Refusal("UNAVAILABLE", "The server cannot reach the sign-in provider to check the token. Try again.");
    }
  };
  return async (token) => {
    const { payload } = await jwtVerify(token, getKey, { issuer, audience, requiredClaims: ["exp", "sub"] }).catch(
      refuse,
    );
    return credentialOf(payload, oidcRoleClaim);
  };
}

async function discoverKeys(issuer: string): Promise<JWTVerifyGetKey> {
  const address = `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`;
  const response = await fetch(address, { signal: AbortSignal.timeout(PROVIDER_TIMEOUT_MILLISECONDS) });
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  const { jwks_uri } = z.object({ issuer: z.literal(issuer), jwks_uri: z.url() }).parse(await response.json());
  return createRemoteJWKSet(new URL(jwks_uri), { timeoutDuration: PROVIDER_TIMEOUT_MILLISECONDS });
}

function isAboutTheToken(error: unknown): boolean {
  const kinds = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return kinds.some((kind) => error instanceof kind);
}

function refuse(error: unknown): never {
  if (!(error instanceof errors.JOSEError)) throw error;
  if (error instanceof errors.JWTExpired) throw expired();
  throw new Refusal("UNAUTHENTICATED", `The token is not valid (${error.message}). Sign in again.`);
}

function expired(): Refusal {
  return new Refusal("UNAUTHENTICATED", "The token has expired. Sign in again.");
}

function credentialOf(claims: JWTPayload, roleClaim: string): Credential {
  const granted = [claimAt(claims, roleClaim)]
    .flat()
    .flatMap((value) => (typeof value === "string" ? value.toUpperCase().split(" ") : []));
  const role = ROLES.findLast((each) => granted.includes(each));
  if (!role) {
    const message = `The token's claim "${roleClaim}" names none of the roles viewer, planner and admin. Ask for one.`;
    throw new Refusal("FORBIDDEN", message);
  }
  const name = [claims.preferred_username, claims.email, claims.sub].find((value) => typeof value === "string");
  return {
    caller: { id: `oidc:${claims.sub}`, name: String(name), role },
    recheck: () => (Date.now() < claims.exp! * 1000 ? Promise.resolve() : Promise.reject(expired())),
  };
}

/** Some providers name claims by URL, dots and all. Others nest them, as in `realm_access.roles`. */
function claimAt(claims: JWTPayload, name: string): unknown {
  return (
    claims[name] ?? name.split(".").reduce<unknown>((value, key) => (value as JWTPayload | undefined)?.[key], claims)
  );
}
