let state: u64 = 1;

export function seed(value: u32): void {
  state = ((<u64>value) << 1) | 1;
}

/** Uniform in (0, 1), from the high bits of a linear congruential generator. */
export function uniform(): f32 {
  const multiplier: u64 = ((<u64>0x5851f42d) << 32) | 0x4c957f2d;
  state = state * multiplier + 1;
  return (<f32>(<u32>(state >> 41)) + 0.5) / 8388608;
}

/** Exponentially distributed with mean 1: times a temperature, how much worse a move may be. */
export function exponential(): f32 {
  return -Mathf.log(uniform());
}
