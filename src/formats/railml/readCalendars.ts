import { range } from "../../common/collections.js";
import { type Calendar, parseDay } from "../periodic/calendar.js";
import { byId, childrenOf, type Element, readAttribute } from "./scanRailml.js";

const LONGEST_SERVICE_DAYS = 3660;
/** Stands in where a file names weekdays but no dates. */
const ANY_WEEK = { first: 0, last: 6 };

function dayOf(element: Element | undefined, name: string): number | undefined {
  return element && readAttribute(element, name, (text) => parseDay(text.slice(0, 10)), "Give a date as YYYY-MM-DD.");
}

/** The operating periods by id, and whether they have real dates. */
export function readCalendars(
  root: Element,
  date: string | undefined,
): { calendars: Map<string | undefined, Calendar>; dated: boolean } {
  const timetablePeriods = byId(root, "timetablePeriod");
  const periods = childrenOf(root, "operatingPeriod").map((element) => {
    const outer = timetablePeriods.get(element.attributes.timetablePeriodRef) ?? [...timetablePeriods.values()].at(0);
    const [first, last] = ["startDate", "endDate"].map((name) => dayOf(element, name) ?? dayOf(outer, name));
    // A bit mask covers the whole timetable period, also where the operating period is shorter.
    return { element, first, last, maskStart: dayOf(outer, "startDate") ?? first };
  });
  const start = parseDay(date ?? "") ?? periods.find(({ first }) => first !== undefined)?.first;

  const calendars = new Map<string | undefined, Calendar>();
  for (const { element, first = start ?? ANY_WEEK.first, last = first + ANY_WEEK.last, maskStart } of periods) {
    const mask = readAttribute(element, "bitMask", bits(/^[01]+$/), "Give a 1 or a 0 for each day.");
    if (mask && maskStart !== undefined) {
      const offset = mask.length === last - first + 1 ? first : maskStart;
      calendars.set(element.attributes.id, { exceptions: new Map(mask.map((runs, day) => [offset + day, runs])) });
    } else calendars.set(element.attributes.id, weeklyCalendar(element, first, last));
  }
  return { calendars, dated: start !== undefined };
}

function bits(pattern: RegExp): (text: string) => boolean[] | undefined {
  return (text) => (pattern.test(text) ? [...text].map((bit) => bit === "1") : undefined);
}

/** A period that names neither weekdays nor days of its own runs daily. */
function weeklyCalendar(period: Element, first: number, last: number): Calendar {
  const codes = childrenOf(period, "operatingDay").map((day) =>
    readAttribute(day, "operatingCode", bits(/^[01]{7}$/), "Give a 1 or a 0 for each weekday."),
  );
  const exceptions = specialDays(period);
  const isDaily = codes.length === 0 && ![...exceptions.values()].includes(true);
  const weekdays = range(7).map((weekday) => isDaily || codes.some((code) => code?.[weekday]));
  return { weekly: { first, last, weekdays }, exceptions };
}

function specialDays(period: Element): Map<number, boolean> {
  const days = new Map<number, boolean>();
  for (const service of childrenOf(period, "specialService")) {
    const [first = 0, last = -1] = ["startDate", "endDate"].map(
      (name) => dayOf(service, "singleDate") ?? dayOf(service, name),
    );
    for (let day = first; day <= Math.min(last, first + LONGEST_SERVICE_DAYS); day++)
      days.set(day, service.attributes.type === "include");
  }
  return days;
}
