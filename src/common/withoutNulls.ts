/** A JSON value without its null fields, at any depth. In GraphQL inputs, null and leaving out mean the same. */
export function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== "object" || value === null) return value;
  const given = Object.entries(value).filter(([, field]) => field != null);
  return Object.fromEntries(given.map(([key, field]) => [key, withoutNulls(field)]));
}
