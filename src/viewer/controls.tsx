import type { ComponentChildren, VNode } from "preact";
import type { Loaded } from "./api/hooks.js";

export function Problem({ message }: { message?: string }): VNode | null {
  return message ? (
    <p class="problem" role="alert">
      {message}
    </p>
  ) : null;
}

export function Hint({ children }: { children: ComponentChildren }): VNode {
  return <p class="hint">{children}</p>;
}

/** What stands in for data that has not come. */
export function Waiting({ on }: { on: Loaded<unknown> }): VNode {
  return on.error ? <Problem message={on.error} /> : <Hint>Loading…</Hint>;
}

/** Likewise for a query about one timetable, which is answered with nothing once that is deleted. */
export function WaitingForTimetable({ on }: { on: Loaded<unknown> }): VNode {
  return on.data ? <Problem message="This timetable no longer exists." /> : <Waiting on={on} />;
}

interface SelectProps {
  label: string;
  value: string;
  options: (readonly [value: string, text: string])[];
  onChange: (value: string) => void;
}

export function Select({ label, value, options, onChange }: SelectProps): VNode {
  return (
    <label>
      {label}
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface TableProps {
  caption: string;
  columns: string[];
  rows: string[][];
  /** How many rows there are, if not all are shown. */
  totalCount?: number;
  /** How many columns hold words. The others hold figures. */
  textColumns?: number;
}

export function Table({ caption, columns, rows, totalCount = rows.length, textColumns = 1 }: TableProps): VNode | null {
  if (rows.length === 0) return null;
  const classOf = (column: number): string | undefined => (column < textColumns ? undefined : "figure");
  return (
    <table>
      <caption>{totalCount > rows.length ? `${caption} (${rows.length} of ${totalCount})` : caption}</caption>
      <thead>
        <tr>
          {columns.map((name, column) => (
            <th scope="col" class={classOf(column)}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {row.map((cell, column) => (
              <td class={classOf(column)}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
