/** How a solve run's objective fell and its lower bound rose. */
import { extent, max } from "d3-array";
import { scaleLinear } from "d3-scale";
import { curveStepAfter, line } from "d3-shape";
import { figure, SYMBOL_WIDTH } from "./figure.js";
import { type Content, element } from "./markup.js";
import { circle, FAINT, INK, MUTED, segment } from "./shapes.js";
import { label, textWidth } from "./text.js";

/** What was known at one moment of a run. */
interface ConvergenceSample {
  elapsedSeconds: number;
  objectiveMinutes?: number | null;
  lowerBoundMinutes?: number | null;
}

const WIDTH = 860;
const HEIGHT = 400;
const SERIES = [
  { field: "objectiveMinutes", name: "objective", stroke: "#d0021b", dashes: undefined },
  { field: "lowerBoundMinutes", name: "lower bound", stroke: "#14477d", dashes: "6 3" },
] as const;

const formatNumber = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 2 });

export function drawConvergence(samples: ConvergenceSample[], name: string): string {
  const inOrder = samples.toSorted((a, b) => a.elapsedSeconds - b.elapsedSeconds);
  const series = SERIES.map((style) => {
    const known = inOrder.flatMap((sample) => {
      const minutes = sample[style.field];
      return typeof minutes === "number" ? { seconds: sample.elapsedSeconds, minutes } : [];
    });
    return { ...style, steps: known.filter(({ minutes }, index) => minutes !== known[index - 1]?.minutes) };
  });
  const endSeconds = max(samples, ({ elapsedSeconds }) => elapsedSeconds) ?? 0;
  const [least = 0, most = 0] = extent(
    series.flatMap(({ steps }) => steps),
    ({ minutes }) => minutes,
  );
  const padding = Math.max(0.05 * (most - least), 0.5);
  const x = scaleLinear([0, Math.max(endSeconds, 0.1)], [0, WIDTH]).nice();
  const y = scaleLinear([Math.max(0, least - padding), most + padding], [HEIGHT, 0]).nice(8);
  const stairs = line().curve(curveStepAfter).digits(1);

  const curves = series.map(({ steps, stroke, dashes }): Content => {
    const last = steps.at(-1);
    if (!last) return undefined;
    const corners = [...steps, { ...last, seconds: endSeconds }].map(({ seconds, minutes }): [number, number] => [
      x(seconds),
      y(minutes),
    ]);
    return [
      element("path", {
        d: stairs(corners) ?? "",
        fill: "none",
        stroke,
        "stroke-width": 2,
        "stroke-dasharray": dashes,
      }),
      [steps[0], last].map(({ seconds, minutes }) => circle({ x: x(seconds), y: y(minutes) }, 2.5, stroke)),
    ];
  });
  const [objective, bound] = series.map(({ steps }) => steps.at(-1)?.minutes);
  const summary = [
    objective === undefined ? "no timetable" : `objective ${formatNumber(objective)} min`,
    bound !== undefined && `lower bound ${formatNumber(bound)} min`,
    objective && bound !== undefined && `gap ${formatNumber((100 * (objective - bound)) / objective)}%`,
  ];
  const tickStyle = { size: 11, colour: MUTED };
  const axisWidth = Math.max(...y.ticks(8).map((minutes) => textWidth(formatNumber(minutes), 11))) + 8;
  return figure({
    title: `Convergence: ${name}`,
    subtitle: `After ${formatNumber(endSeconds)} s: ${summary.filter(Boolean).join(", ")}`,
    bounds: { left: -axisWidth - 24, top: -8, right: WIDTH + 24, bottom: HEIGHT + 40 },
    content: [
      y
        .ticks(8)
        .map((minutes) => [
          segment(0, y(minutes), WIDTH, y(minutes), FAINT),
          label(formatNumber(minutes), { x: -8, y: y(minutes) }, { ...tickStyle, anchor: "end" }),
        ]),
      x
        .ticks()
        .map((seconds) => [
          segment(x(seconds), 0, x(seconds), HEIGHT + 4, FAINT),
          label(formatNumber(seconds), { x: x(seconds), y: HEIGHT + 15 }, { ...tickStyle, anchor: "middle" }),
        ]),
      segment(0, HEIGHT, WIDTH, HEIGHT, INK),
      label("seconds", { x: WIDTH / 2, y: HEIGHT + 33 }, { size: 12, anchor: "middle" }),
      label("weighted minutes", { x: -axisWidth - 14, y: HEIGHT / 2 }, { size: 12, anchor: "middle", degrees: -90 }),
      curves,
    ],
    legend: series.map(({ name: text, stroke, dashes }) => ({
      text,
      symbol: segment(0, 0, SYMBOL_WIDTH, 0, stroke, { "stroke-width": 2, "stroke-dasharray": dashes }),
    })),
  });
}
