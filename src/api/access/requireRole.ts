import type { Role } from "../generated/graphql.js";
import { Refusal } from "../refusal.js";
import { type Caller, hasRole } from "./caller.js";

export function requireRole(caller: Caller, role: Role): void {
  if (hasRole(caller, role)) return;
  const message = `This needs the role ${role}, and "${caller.name}" is a ${caller.role}. Ask an admin for that role.`;
  throw new Refusal("FORBIDDEN", message);
}
