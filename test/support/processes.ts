/** Servers and workers as real processes. */
import { apiClient } from "./apiClient.js";
import { until } from "./solveRuns.js";

/** Takes what `startTaktwerk` gives, and waits for the line with which `serve` or `worker` says that it is ready. */
export async function whenReady({ child, output, finished }) {
  const logLines = () =>
    output.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const { url } = await until(() => {
    if (child.exitCode !== null) throw new Error(`The process ended: ${output.stderr}`);
    return logLines().find(({ msg }) => msg.includes(" is ready"));
  });
  const signal = (name) => (child.kill(name), finished);
  return { child, output, logLines, signal, ...(url && apiClient(url)) };
}
