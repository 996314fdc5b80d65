import { line } from "d3-shape";
import type { Box, Vector } from "./geometry.js";
import { type Attributes, type Content, element, type Markup } from "./markup.js";

export const INK = "#1a1f26";
export const MUTED = "#5b6470";
export const RULE = "#9aa3ad";
export const FAINT = "#e3e7eb";
export const PAPER = "#fff";
export const SHADE = "#fdf3d7";

const polylineData = line<Vector>(
  ({ x }) => x,
  ({ y }) => y,
).digits(1);

export function polyline(points: Vector[], attributes: Attributes, ...content: Content[]): Markup {
  return element("path", { d: polylineData(points) ?? "", fill: "none", ...attributes }, content);
}

export function segment(x1: number, y1: number, x2: number, y2: number, stroke: string, more: Attributes = {}): Markup {
  return element("line", { x1, y1, x2, y2, stroke, ...more });
}

export function rectangle({ left, top, right, bottom }: Box, attributes: Attributes, ...content: Content[]): Markup {
  return element("rect", { x: left, y: top, width: right - left, height: bottom - top, ...attributes }, content);
}

/** Filled, or hollow with an outline. */
export function circle({ x, y }: Vector, r: number, colour: string, filled = true, ...content: Content[]): Markup {
  return element("circle", { cx: x, cy: y, r, fill: filled ? colour : PAPER, stroke: colour }, content);
}
