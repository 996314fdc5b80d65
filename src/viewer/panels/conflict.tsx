import type { VNode } from "preact";
import { Hint, Table } from "../controls.js";
import type { Run } from "../useRun.js";
import { words } from "../wording.js";

export function Conflict({ run: { conflict, repairs } }: { run: Run }): VNode | null {
  if (!conflict) return null;
  return (
    <div class="report" tabIndex={0}>
      <p class="problem">{conflict.message}</p>
      <Table
        caption="The rules that cannot hold together"
        columns={["Rule", "What it asks"]}
        textColumns={2}
        rows={conflict.rules.map(({ rule, message }) => [words(rule), message])}
      />
      {!conflict.minimal && <Hint>Time was up before it was known that every one of these rules plays a part.</Hint>}
      <h3>Ways to resolve this conflict</h3>
      {repairs.length === 0 && <Hint>None was found within the time limit.</Hint>}
      <ol>
        {repairs.map(({ number, message, verified }) => (
          <li key={number} value={number}>
            {message}
            <small>
              {verified
                ? "A timetable was found with this repair."
                : "Not verified: the scenario may hold another conflict."}
            </small>
          </li>
        ))}
      </ol>
    </div>
  );
}
