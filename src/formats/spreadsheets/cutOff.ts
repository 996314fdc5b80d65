/** A CSV file does not say where it ends, so one that is cut off may still be a sound table. These signs give it away. */
import type { LineDocument } from "../../scenario/scenarioDocument.js";
import type { InputFile } from "../input/input.js";
import { streamText } from "../input/text.js";
import type { Warning } from "../warning.js";
import type { LastCall } from "./readCalls.js";

function mayBeCutOff(file: string, sign: string): Warning {
  return { code: "MAY_BE_CUT_OFF", message: `${file} may be cut off: ${sign}. If so, copy it again.` };
}

/** A program ends all of its files with a line end, or none. */
export async function warnOfOpenEnd(files: InputFile[], warnings: Warning[]): Promise<void> {
  const open: InputFile[] = [];
  for (const file of files) if (!(await endsItsLastRow(file))) open.push(file);
  if (open.length === 1)
    warnings.push(mayBeCutOff(open[0].name, "it is the only table whose last row has no line end"));
}

async function endsItsLastRow(file: InputFile): Promise<boolean> {
  let last = "\n";
  for await (const text of streamText(file)) last = text.at(-1) ?? last;
  return last === "\n";
}

/** A cut further up leaves a line without calls, which is refused. One within the last line does not. */
export function warnOfShortLine(file: string, last: LastCall, lines: LineDocument[], warnings: Warning[]): void {
  const line = lines.find(({ code }) => code === last.line);
  const sign = line && shortfall(line, last.direction, lines);
  if (sign) warnings.push(mayBeCutOff(file, sign));
}

function shortfall(line: LineDocument, direction: string, lines: LineDocument[]): string | undefined {
  const own = line.itineraries.find((itinerary) => itinerary.direction === direction);
  const opposite = line.itineraries.find((itinerary) => itinerary !== own);
  if (!own) return undefined;
  if (!opposite) {
    const others = lines.filter((other) => other !== line);
    const isOnlyOne = others.length > 0 && others.every((other) => other.itineraries.length === 2);
    return isOnlyOne ? `its last line, ${line.code}, is the only one without a way back` : undefined;
  }
  const way = own.calls.map((call) => call.point);
  const wholeWay = opposite.calls.map((call) => call.point).reverse();
  const stopsShort = way.length < wholeWay.length && way.every((point, index) => point === wholeWay[index]);
  return stopsShort
    ? `its last line, ${line.code}, starts at ${wholeWay.at(-1)} but returns only to ${way.at(-1)}`
    : undefined;
}
