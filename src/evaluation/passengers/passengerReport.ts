import type { Timetable } from "../../scenario/timetable.js";
import { toMinutes } from "../objective.js";
import type { RoutingOptions } from "../options.js";
import { percent, ratio, rounded } from "../statistics.js";
import { type ItineraryRef, refOf } from "../train.js";
import { routePassengers } from "./routePassengers.js";
import type { TravelTotals } from "./travelTotals.js";

/** Passengers are per period. Times run from the first departure to the last arrival, and leave out the unserved. */
export interface PassengerSummary {
  servedPassengers: number;
  unservedPassengers: number;
  totalTravelMinutes: number;
  /** With the transfer penalties. */
  totalPerceivedMinutes: number;
  meanTravelSeconds: number | null;
  totalTransfers: number;
  meanTransfers: number | null;
  directPercent: number | null;
}

export interface PassengerReport {
  summary: PassengerSummary;
  /** In the scenario's order. */
  tripLoads: TripLoad[];
  /** The busiest first. */
  transferLoads: TransferFlow[];
  unservedPairs: UnservedPair[];
}

export interface TripLoad extends ItineraryRef {
  fromPoint: string;
  toPoint: string;
  passengers: number;
  passengersPerTrain: number;
}

export interface TransferFlow {
  point: string;
  from: ItineraryRef;
  to: ItineraryRef;
  passengers: number;
  meanWaitSeconds: number;
}

export interface UnservedPair {
  fromPoint: string;
  toPoint: string;
  passengers: number;
}

export function passengerSummary(totals: TravelTotals): PassengerSummary {
  const { servedPassengers: served } = totals;
  return {
    servedPassengers: rounded(served),
    unservedPassengers: rounded(totals.unservedPassengers),
    totalTravelMinutes: toMinutes(totals.travelTime),
    totalPerceivedMinutes: toMinutes(totals.perceivedTime),
    meanTravelSeconds: ratio(totals.travelTime, served),
    totalTransfers: rounded(totals.transfers),
    meanTransfers: ratio(totals.transfers, served),
    directPercent: percent(totals.directPassengers, served),
  };
}

export function passengerReport(timetable: Timetable, { transferPenaltySeconds }: RoutingOptions): PassengerReport {
  const { itineraries, demand } = timetable.scenario;
  const routed = routePassengers(timetable, transferPenaltySeconds);
  return {
    summary: passengerSummary(routed),
    tripLoads: itineraries.flatMap((itinerary) =>
      itinerary.calls.slice(1).map(({ index, point }) => {
        const passengers = routed.tripLoads[itinerary.index][index];
        return {
          ...refOf(itinerary),
          fromPoint: itinerary.calls[index - 1].point.code,
          toPoint: point.code,
          passengers: rounded(passengers),
          passengersPerTrain: rounded(passengers / itinerary.line.trainsPerPeriod),
        };
      }),
    ),
    transferLoads: routed.transferLoads
      .map(({ from, to, passengers, totalWaitSeconds }) => ({
        point: from.point.code,
        from: refOf(from.itinerary),
        to: refOf(to.itinerary),
        passengers: rounded(passengers),
        meanWaitSeconds: rounded(totalWaitSeconds / passengers),
      }))
      .sort((a, b) => b.passengers - a.passengers),
    unservedPairs: demand
      .filter((_, index) => !routed.routes[index])
      .map(({ from, to, passengers }) => ({ fromPoint: from.code, toPoint: to.code, passengers })),
  };
}
