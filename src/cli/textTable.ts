export type Cell = string | number | null | undefined;

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Lines of aligned columns. A column whose cells all start like a number is aligned to the right. */
export function textTable(header: string[], rows: Cell[][]): string[] {
  const show = (cell: Cell): string =>
    typeof cell === "number" ? cell.toLocaleString("en-US") : printable(cell ?? "-");
  const cells = rows.map((row) => row.map(show));
  const widths = header.map((name, column) =>
    cells.reduce((width, row) => Math.max(width, row[column].length), name.length),
  );
  const isNumeric = header.map((_, column) => cells.every((row) => /^([+-]?\d|-?$)/.test(row[column])));
  return [header, ...cells].map((row) =>
    row
      .map((cell, column) => (isNumeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("  ")
      .trimEnd(),
  );
}
