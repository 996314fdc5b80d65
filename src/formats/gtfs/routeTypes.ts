/** The basic route types of GTFS, and the extended ones that refine them. */

export const RAIL = 2;
/** Tram, metro, rail, cable tram, funicular and monorail. */
const ON_RAILS = [0, 1, RAIL, 5, 7, 12];
/** By the hundred of the extended type. */
const BASIC_TYPES: Record<number, number> = {
  1: RAIL,
  2: 3,
  3: RAIL,
  4: 1,
  5: 1,
  6: 1,
  7: 3,
  8: 11,
  9: 0,
  10: 4,
  12: 4,
  13: 6,
  14: 7,
};
/** High-speed, long-distance, interregional and sleeper trains. */
export const FAST_TYPES = [101, 102, 103, 105];

/** A chosen basic type takes in its extended ones. Without a choice, all that run on rails count. */
export function isChosenType(type: number, chosen: number[] = ON_RAILS): boolean {
  return chosen.includes(type) || chosen.includes(BASIC_TYPES[Math.floor(type / 100)]);
}
