export const DAY_SECONDS = 86_400;

export function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}
