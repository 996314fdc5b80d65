/** Progress on standard error: one live line on a terminal, and a line now and then in a log. */

export interface ProgressState {
  objective?: number;
  lowerBound?: number;
  message?: string;
}

export interface ProgressDisplay {
  update: (state: ProgressState) => void;
  close: () => void;
}

type Stream = Pick<NodeJS.WriteStream, "write"> & { isTTY?: boolean; columns?: number };

const REDRAW_MILLISECONDS = 200;
const LOG_MILLISECONDS = 5000;
const CLEAR_LINE = "\r\x1b[2K";

export function formatNumber(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: 3 });
}

/** As in `objective 1,382.5 min, bound 1,374.9 min, gap 0.55%`. */
export function describeState(measure: string, unit: string, { objective, lowerBound }: ProgressState): string {
  if (objective === undefined) return "no timetable yet";
  const value = `${measure} ${formatNumber(objective)}${unit}`;
  if (lowerBound === undefined) return value;
  const gap = objective > 0 ? (100 * Math.max(0, objective - lowerBound)) / objective : 0;
  return `${value}, bound ${formatNumber(lowerBound)}${unit}, gap ${gap.toFixed(2)}%`;
}

export function showProgress(measure: string, unit = "", stream: Stream = process.stderr): ProgressDisplay {
  const started = performance.now();
  const isLive = stream.isTTY && process.env.TERM !== "dumb";
  let state: ProgressState = {};
  let logged: number | undefined;
  const stamped = (text: string): string =>
    `${((performance.now() - started) / 1000).toFixed(1).padStart(6)} s  ${text}`;

  function draw(): void {
    const line = stamped(describeState(measure, unit, state));
    if (isLive) stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    else if (state.objective !== logged) stream.write(`${line}\n`);
    logged = state.objective;
  }
  const timer = setInterval(draw, isLive ? REDRAW_MILLISECONDS : LOG_MILLISECONDS).unref();

  return {
    update(next) {
      state = next;
      if (next.message) stream.write(`${isLive ? CLEAR_LINE : ""}${stamped(next.message)}\n`);
      if (logged === undefined || (isLive && next.message)) draw();
    },
    close() {
      clearInterval(timer);
      if (isLive) stream.write(CLEAR_LINE);
    },
  };
}
