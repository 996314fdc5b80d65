/** The id by which the API, the logs and the webhooks name a stored thing. */
export function globalId(typeName: string, key: string | number): string {
  return Buffer.from(`${typeName}:${key}`).toString("base64url");
}
