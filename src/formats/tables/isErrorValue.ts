/** What a spreadsheet saves for a formula that failed, such as #N/A or #REF!. It starts like a comment, but is none. */
export function isErrorValue(cell: string): boolean {
  return /^#(N\/[ABD]|NV|[¡¿]?[\p{Lu}/0]+[!?])$/u.test(cell);
}
