/** With far greater costs HiGHS fails, or proves bounds that do not hold. */
const GREATEST_COST = 2 ** 28;

/** What to divide costs by before HiGHS sees them: 1, or a power of two, which divides without rounding. */
export function costUnitFor(costs: readonly number[]): number {
  const greatest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), GREATEST_COST);
  return 2 ** Math.ceil(Math.log2(greatest / GREATEST_COST));
}
