export const EXIT = {
  done: 0,
  ourFault: 1,
  badInput: 2,
  /** Proven infeasible, or for `evaluate` a timetable with violations. */
  rulesBroken: 3,
  noTimetable: 4,
} as const;
