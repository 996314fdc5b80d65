/** Leaves room for a number, and for two codes in that of a link. */
const LONGEST_CODE = 90;

/** Hands out each wanted code once, and numbers its repeats: S1, S1-2, S1-3. */
export function uniqueCodes(): (wanted: string) => string {
  const taken = new Set<string>();
  const lastNumber = new Map<string, number>();
  return (wanted) => {
    const stem = [...wanted].slice(0, LONGEST_CODE).join("");
    let number = lastNumber.get(stem) ?? 1;
    let code = stem;
    while (taken.has(code)) code = `${stem}-${++number}`;
    taken.add(code);
    lastNumber.set(stem, number);
    return code;
  };
}
