/** A choice that the options spell `smallIntervals` is `SMALL_INTERVALS` in GraphQL. */

export type EnumValue<Choice extends string> = Choice extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? "" : "_"}${Uppercase<First>}${EnumValue<Rest>}`
  : "";

export function toEnumValue<Choice extends string>(choice: Choice): EnumValue<Choice> {
  return choice.replace(/[A-Z]/g, "_$&").toUpperCase() as EnumValue<Choice>;
}

export function fromEnumValue(value: string): string {
  return value.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
