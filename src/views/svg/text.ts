/** Labels, and the room they take. There is no font to measure on a server, so widths are safe estimates for Arial. */
import { range } from "../../common/collections.js";
import type { Vector } from "./geometry.js";
import { element, type Markup, rounded } from "./markup.js";
import { PAPER } from "./shapes.js";

export const FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif";

/** A line of text is this many times as high as its size. */
export const LINE_HEIGHT = 1.25;

/** In ems, of the bold face, which is the wider one. */
const WIDTHS: [RegExp, number][] = [
  [/[ijlI .,'/]/, 0.28],
  [/[ft:;!()[\]-]/, 0.34],
  [/r/, 0.39],
  [/[\dacekszvxy–]/, 0.56],
  [/[mwMW%@]/, 0.98],
  [/[a-zß-å\u00e7-ÿ]/, 0.62],
  [/[ -\u024f]/, 0.78],
  [/\p{Extended_Pictographic}/u, 1.4],
];

const emsOf = (character: string): number => WIDTHS.find(([characters]) => characters.test(character))?.[1] ?? 1.05;
const ASCII_EMS = range(128).map((code) => emsOf(String.fromCharCode(code)));

export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text) ems += ASCII_EMS[character.charCodeAt(0)] ?? emsOf(character);
  return size * ems;
}

export function shortened(text: string, mostCharacters: number): string {
  if (text.length <= mostCharacters) return text;
  const characters = [...text];
  return characters.length > mostCharacters ? `${characters.slice(0, mostCharacters - 1).join("")}…` : text;
}

export interface TextStyle {
  size: number;
  colour?: string;
  anchor?: "start" | "middle" | "end";
  bold?: boolean;
  italic?: boolean;
  underlined?: boolean;
  /** Clockwise, about the label's position. */
  degrees?: number;
  /** A white edge, for text that lies over lines. */
  halo?: boolean;
}

/** Centred vertically on `at`. */
export function label(text: string, at: Vector, style: TextStyle): Markup {
  const attributes = {
    x: at.x,
    // Many converters to PDF ignore dominant-baseline.
    y: at.y + 0.35 * style.size,
    "font-size": style.size,
    fill: style.colour,
    "text-anchor": style.anchor,
    "font-weight": style.bold && "bold",
    "font-style": style.italic && "italic",
    "text-decoration": style.underlined && "underline",
    transform: !!style.degrees && `rotate(${rounded(style.degrees)} ${rounded(at.x)} ${rounded(at.y)})`,
    ...(style.halo && { stroke: PAPER, "stroke-width": 2.5, "paint-order": "stroke" }),
  };
  return element("text", attributes, text);
}
