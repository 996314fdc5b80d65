/** Parsers for the values of flags. Their ranges are checked by the schemas of the options that they set. */
import { InvalidArgumentError } from "commander";

export interface Hours {
  fromHour: number;
  toHour: number;
}

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number, such as 30 or 0.5.");
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

export function hours(text: string): Hours {
  const match = /^(\d+)(?::([0-5]\d))?-(\d+)(?::([0-5]\d))?$/.exec(text);
  if (!match) throw new InvalidArgumentError("Give a range such as 6-20 or 6:30-20:00.");
  const [from, fromMinutes, to, toMinutes] = match.slice(1).map((part) => Number(part ?? 0));
  return { fromHour: from + fromMinutes / 60, toHour: to + toMinutes / 60 };
}

/** For a flag that may be given several times: the values of all of them, in one list. */
export function repeated<Item>(parse: (text: string) => Item[]): (text: string, earlier: unknown) => Item[] {
  return (text, earlier = []) => [...(earlier as Item[]), ...parse(text)];
}
