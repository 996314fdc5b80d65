/** Something that a reader inferred, repaired or left out. */
export interface Warning {
  /** Stable, in upper snake case, such as `TRACKS_INFERRED`. */
  code: string;
  message: string;
}

/** As in "A, B, C and 4 more". */
export function listOf(names: Iterable<string>, most = 10): string {
  const all = [...names];
  return all.slice(0, most).join(", ") + (all.length > most ? ` and ${all.length - most} more` : "");
}
