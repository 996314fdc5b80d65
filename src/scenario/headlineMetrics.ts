/** The figures of a timetable that are stored with it, so that the run history can filter and sort by them. */
export interface HeadlineMetrics {
  /** The sum of the next four, which are weighted as in the objective. */
  objectiveMinutes: number;
  tripMinutes: number;
  dwellMinutes: number;
  connectionMinutes: number;
  turnaroundMinutes: number;
  /** Journey time over the minimum, summed over the trains of one period, without weights. */
  extraJourneyMinutes: number;
  /** Null without connections. */
  meanConnectionWaitSeconds: number | null;
  /** The least time beyond the headway between two trains on a track. Null if no track in use has headways. */
  minHeadwayBufferSeconds: number | null;
  /** The occupation of the busiest track. */
  maxOccupationPercent: number;
  violationCount: number;
}
