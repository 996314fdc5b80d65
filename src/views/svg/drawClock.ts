/** A station's period as a dial, which shows at a glance whether its trains meet. */
import { formatDuration } from "../../evaluation/wording.js";
import type { StationOccupation } from "../stationOccupation.js";
import { formatTimeOfDay, HOUR_SECONDS, minuteOfHour, twoDigits } from "../timeSpan.js";
import type { TrainLabel } from "../trainLabel.js";
import { figure } from "./figure.js";
import type { Vector } from "./geometry.js";
import { spaceOut } from "./labelPlacement.js";
import { describeTrain, lineTag, type Look } from "./lineStyle.js";
import { type Content, element, group, tooltip } from "./markup.js";
import { circle, INK, MUTED, polyline, RULE } from "./shapes.js";
import { label, shortened, textWidth } from "./text.js";
import { timeTicks } from "./timeAxis.js";

const SIZE = 11;
const ROW = 15;
/** How far outside the dial the marks stand. */
const ARRIVAL_RING = 9;
const DEPARTURE_RING = 20;
const LABEL_RING = 56;

interface ClockEvent {
  train: TrainLabel;
  seconds: number;
  departs: boolean;
}

export function drawClock({ point, periodSeconds, stays }: StationOccupation, { scenarioName, palette }: Look): string {
  const events = stays
    .flatMap(({ arriving, departing, startSeconds, endSeconds }): ClockEvent[] => [
      ...(arriving ? [{ train: arriving, seconds: startSeconds, departs: false }] : []),
      ...(departing ? [{ train: departing, seconds: endSeconds, departs: true }] : []),
    ])
    .filter(({ seconds }) => seconds >= 0 && seconds < periodSeconds)
    .sort((a, b) => a.seconds - b.seconds);
  // Each half is listed from the top down.
  const rightHalf = events.filter(({ seconds }) => seconds < periodSeconds / 2);
  const leftHalf = events.slice(rightHalf.length).reverse();
  const radius = Math.max(150, (Math.max(rightHalf.length, leftHalf.length) * ROW) / 2.2);
  const outer = radius + LABEL_RING;

  const onDial = (seconds: number, beyond: number): Vector => {
    const angle = (2 * Math.PI * seconds) / periodSeconds;
    return { x: (radius + beyond) * Math.sin(angle), y: -(radius + beyond) * Math.cos(angle) };
  };
  const timeText = (seconds: number): string =>
    periodSeconds > HOUR_SECONDS ? formatTimeOfDay(seconds) : twoDigits(minuteOfHour(seconds));
  const textOf = ({ train, seconds, departs }: ClockEvent): string =>
    `${timeText(seconds)} ${lineTag(train.line)} ${departs ? "to" : "from"} ${shortened((departs ? train.destination : train.origin).name, 32)}`;

  function drawHalf(half: ClockEvent[], side: number): Content {
    const ys = spaceOut(
      half.map(({ seconds }) => onDial(seconds, LABEL_RING).y),
      ROW,
      -outer,
      outer,
    );
    return half.map((event, index) => {
      const { train, seconds, departs } = event;
      const colour = palette.colourOf(train.line);
      const y = ys[index];
      const elbow = {
        x: side * Math.max(Math.sqrt(Math.max(0, outer ** 2 - y ** 2)), Math.abs(onDial(seconds, LABEL_RING).x)),
        y,
      };
      const end = { x: side * (outer + 8), y };
      return group(
        {},
        tooltip(describeTrain(train)),
        polyline([onDial(seconds, 0), onDial(seconds, DEPARTURE_RING + 6), elbow, end], {
          stroke: colour,
          "stroke-width": 0.6,
          opacity: "0.6",
        }),
        circle(onDial(seconds, departs ? DEPARTURE_RING : ARRIVAL_RING), 3.5, colour, departs),
        label(
          textOf(event),
          { x: end.x + side * 4, y },
          { size: SIZE, colour, bold: departs, anchor: side > 0 ? "start" : "end" },
        ),
      );
    });
  }

  const ticks = (count: number, least: number): number[] =>
    timeTicks({ fromSeconds: 0, toSeconds: periodSeconds * 0.99 }, Math.max(least, periodSeconds / count));
  const halfWidth = outer + 14 + events.reduce((most, event) => Math.max(most, textWidth(textOf(event), SIZE)), 0);
  const symbolAt = { x: 22, y: 0 };
  return figure({
    title: `Arrivals and departures: ${point.name}`,
    subtitle: `${scenarioName}. One turn of the dial is ${formatDuration(periodSeconds)}.`,
    bounds: { left: -halfWidth, top: -outer - 8, right: halfWidth, bottom: outer + 8 },
    content: [
      element("circle", { r: radius, fill: "#f6f8fa", stroke: INK, "stroke-width": 1.3 }),
      ticks(60, 1).map((seconds) => polyline([onDial(seconds, 0), onDial(seconds, -6)], { stroke: RULE })),
      ticks(12, 60).map((seconds) => [
        polyline([onDial(seconds, 0), onDial(seconds, -12)], { stroke: INK, "stroke-width": 2 }),
        label(timeText(seconds), onDial(seconds, -32), { size: 13, anchor: "middle", colour: MUTED }),
      ]),
      label(shortened(point.name, 14), { x: 0, y: 0 }, { size: 15, bold: true, anchor: "middle" }),
      drawHalf(rightHalf, 1),
      drawHalf(leftHalf, -1),
    ],
    legend: [
      ...palette.legendOf(events.map(({ train }) => train.line)),
      { text: "arrival", symbol: circle(symbolAt, 3.5, INK, false) },
      { text: "departure", symbol: circle(symbolAt, 3.5, INK) },
    ],
  });
}
