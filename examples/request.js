/** All that a query or mutation needs: one POST. */

export const endpoint = `${process.env.TAKTWERK_URL ?? "http://127.0.0.1:4000"}/graphql`;
export const authorization = process.env.TAKTWERK_KEY && `Bearer ${process.env.TAKTWERK_KEY}`;

export async function request(query, variables) {
  const response = await fetch(endpoint, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(authorization && { authorization }) },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  return data;
}
