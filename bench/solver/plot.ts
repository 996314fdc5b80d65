import { scaleLog, scaleSymlog } from "d3-scale";
import { curveStepAfter, line } from "d3-shape";
import { figure, SYMBOL_WIDTH } from "../../src/views/svg/figure.js";
import { element } from "../../src/views/svg/markup.js";
import { FAINT, segment } from "../../src/views/svg/shapes.js";
import { label } from "../../src/views/svg/text.js";
import { referenceOf, type Trial } from "./summary.js";

const [WIDTH, HEIGHT] = [860, 420];
const COLOURS = ["#d0021b", "#14477d", "#2e8540", "#e08a00", "#7a3e9d", "#008b94", "#6b4f2a", "#d6589f"];
const DASHES = [undefined, "6 3", "2 3", "8 3 2 3"];
const PERCENTS = [-3, -1, -0.5, 0, 0.5, 1, 2, 5, 10, 20, 50];

/** Every run's distance from the best known value over time: a colour for each instance, a stroke for each method. */
export function plotConvergence(trials: Trial[], timeLimitSeconds: number): string {
  const x = scaleLog([0.1, timeLimitSeconds], [0, WIDTH]).clamp(true);
  const y = scaleSymlog([PERCENTS[0], PERCENTS[PERCENTS.length - 1]], [HEIGHT, 0]).clamp(true);
  const instances = [...new Set(trials.map((trial) => trial.instance))];
  const methods = [...new Set(trials.map((trial) => trial.method))];
  const colourOf = (index: number): string => COLOURS[index % COLOURS.length];
  const strokeOf = (index: number) => ({ "stroke-width": 1.5, "stroke-dasharray": DASHES[index % DASHES.length] });

  const curves = trials.flatMap(({ instance, method, runs }) =>
    runs.map(({ curve, seconds }) => {
      const reference = referenceOf(instance, trials);
      const corners = [...curve, ...curve.slice(-1).map((last) => ({ ...last, seconds }))];
      const d = line().curve(curveStepAfter).digits(1)(
        corners.map((at) => [x(at.seconds), y(100 * (at.objective / reference - 1))]),
      );
      return element("path", {
        d: d ?? "",
        fill: "none",
        stroke: colourOf(instances.indexOf(instance)),
        ...strokeOf(methods.indexOf(method)),
      });
    }),
  );
  return figure({
    title: "Convergence",
    subtitle: "Objective over the best known value, one curve a seed",
    bounds: { left: -50, top: -8, right: WIDTH + 24, bottom: HEIGHT + 28 },
    content: [
      PERCENTS.map((percent) => [
        segment(0, y(percent), WIDTH, y(percent), FAINT),
        label(`${percent}%`, { x: -8, y: y(percent) }, { size: 11, anchor: "end" }),
      ]),
      [0.1, 0.3, 1, 3, 10, 30, 60, 300]
        .filter((seconds) => seconds <= timeLimitSeconds)
        .map((seconds) => [
          segment(x(seconds), 0, x(seconds), HEIGHT, FAINT),
          label(`${seconds} s`, { x: x(seconds), y: HEIGHT + 15 }, { size: 11, anchor: "middle" }),
        ]),
      curves,
    ],
    legend: [
      ...instances.map(({ name }, index) => ({
        text: name,
        symbol: segment(0, 0, SYMBOL_WIDTH, 0, colourOf(index), strokeOf(0)),
      })),
      ...methods.map((text, index) => ({ text, symbol: segment(0, 0, SYMBOL_WIDTH, 0, "#555", strokeOf(index)) })),
    ],
  });
}
