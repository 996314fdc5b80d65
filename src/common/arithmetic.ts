/** The remainder in [0, modulus), also of a negative value. */
export function mod(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
