import { maxIndex } from "d3-array";
import { mod } from "../../common/arithmetic.js";
import { range } from "../../common/collections.js";
import { type Box, boxAround, headingAt, moved, overlap, type Vector } from "./geometry.js";
import type { Markup } from "./markup.js";
import { label, LINE_HEIGHT, type TextStyle, textWidth } from "./text.js";

const CELL = 40;

/** An area in which labels claim room, first come, first served. */
export class LabelSpace {
  private readonly cells = new Map<string, Box[]>();

  constructor(private readonly area: Box) {}

  /** Keeps labels out of the box. */
  reserve(box: Box): void {
    for (const key of cellsOf(box)) this.cells.set(key, [...(this.cells.get(key) ?? []), box]);
  }

  /** The label centred on `at`, unless it would touch another one or leave the area. */
  place(text: string, at: Vector, style: TextStyle): Markup | undefined {
    const boxes = cover(at, textWidth(text, style.size) + 2, style.size * LINE_HEIGHT, style.degrees ?? 0);
    if (!boxes.every((box) => this.isFree(box))) return undefined;
    for (const box of boxes) this.reserve(box);
    return label(text, at, { ...style, anchor: "middle" });
  }

  private isFree(box: Box): boolean {
    const { left, top, right, bottom } = this.area;
    if (box.left < left || box.top < top || box.right > right || box.bottom > bottom) return false;
    return !cellsOf(box).some((key) => this.cells.get(key)?.some((taken) => overlap(box, taken)));
  }
}

function cellsOf({ left, top, right, bottom }: Box): string[] {
  const across = (from: number, to: number): number[] =>
    range(Math.floor(to / CELL) - Math.floor(from / CELL) + 1).map((step) => Math.floor(from / CELL) + step);
  return across(left, right).flatMap((column) => across(top, bottom).map((row) => `${column} ${row}`));
}

/** Upright boxes that together cover a slanted label, far more tightly than one box could. */
function cover(centre: Vector, width: number, height: number, degrees: number): Box[] {
  const along = headingAt(degrees);
  const count = degrees === 0 ? 1 : Math.ceil(width / height);
  const piece = width / count;
  const [cos, sin] = [Math.abs(along.x), Math.abs(along.y)];
  return range(count).map((index) =>
    boxAround(
      moved(centre, along, (index + 0.5) * piece - width / 2),
      (piece * cos + height * sin) / 2,
      (piece * sin + height * cos) / 2,
    ),
  );
}

/**
 * Moves ascending positions as little as possible, until they are `gap` apart (pool adjacent violators).
 * They stay within `min` and `max` if there is room.
 */
export function spaceOut(wanted: number[], gap: number, min: number, max: number): number[] {
  const pools: { total: number; count: number }[] = [];
  wanted.forEach((position, index) => {
    const pool = { total: position - index * gap, count: 1 };
    for (let last = pools.at(-1); last && last.total / last.count > pool.total / pool.count; last = pools.at(-1)) {
      pool.total += last.total;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  });
  const latestStart = max - (wanted.length - 1) * gap;
  return pools
    .flatMap(({ total, count }) => range(count).map(() => Math.max(min, Math.min(total / count, latestStart))))
    .map((start, index) => start + index * gap);
}

/** The same on a circle, which is cut open at the widest gap. */
export function spaceOutAround(wanted: number[], gap: number, circumference: number): number[] {
  const gapBefore = (position: number, index: number): number =>
    position - (wanted[index - 1] ?? wanted[wanted.length - 1] - circumference);
  const gaps = wanted.map(gapBefore);
  const first = maxIndex(gaps);
  const cutAt = wanted[first] - gaps[first] / 2;
  const opened = [...wanted.slice(first), ...wanted.slice(0, first).map((position) => position + circumference)];
  const spaced = spaceOut(opened, gap, cutAt + gap / 2, cutAt + circumference - gap / 2);
  return wanted.map((_, index) => spaced[mod(index - first, wanted.length)]);
}
