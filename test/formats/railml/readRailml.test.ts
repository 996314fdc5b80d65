import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { importChecked } from "../../support/outsideFiles.js";

const call = (ocp, type, times = "") =>
  `<ocpTT ocpRef="${ocp}" ocpType="${type}"><times scope="actual" departure="03:00:00"/><times scope="scheduled" ${times}/></ocpTT>`.replace(
    times ? "" : /<times scope="actual".*?>/,
    "",
  );
const part = (id, calls, inner = "") =>
  `<trainPart id="${id}" line="S5">${inner}<ocpsTT>${calls.join("\n")}</ocpsTT></trainPart>`;

function railml(timetable, encoding = "UTF-8") {
  const ocps = ["a", "b", "c", "d"].map((id) => `<ocp id="${id}" code="${id.toUpperCase()}" name="Zürich ${id}"/>`);
  return `<?xml version="1.0" encoding="${encoding}"?>
<railml version="2.2" xmlns="http://www.railml.org/schemas/2013">
<infrastructure id="i"><operationControlPoints>${ocps.join("")}</operationControlPoints></infrastructure>
<timetable id="t">${timetable}</timetable></railml>`;
}

const run = (id, start, end, inner = "") =>
  part(
    id,
    [call("a", "stop", `departure="${start}:00.0"`), call("b", "pass"), call("c", "stop", `arrival="${end}:00"`)],
    inner,
  );
const SAMPLE = `<trainParts>${run("p1", "07:05", "07:15")}${run("p2", "07:35", "07:45")}</trainParts>`;

it("finds the interval in two trains, and times the points that they pass", async () => {
  const { times, document, report, codes } = await importChecked(iconv.encode(railml(SAMPLE, "ISO-8859-1"), "latin1"));
  expect(times).toEqual({ "S5> 30": "A 5 10 (B) 10 15 C" });
  expect(document.points[0]).toEqual({ code: "A", name: "Zürich a" });
  expect(report).toMatchObject({ trainCount: 2, keptCount: 2 });
  expect(codes).not.toContain("ENCODING_GUESSED");
});

it("names a line by its ends where its description is empty", async () => {
  const { document } = await importChecked(railml(SAMPLE.replaceAll('line="S5"', 'line="S5" description=""')));
  expect(document.lines[0].name).toBe("S5 Zürich a - Zürich c");
});

it("joins the parts of a train, past midnight and up to a last point without a time", async () => {
  const first = part("p1", [call("a", "stop", 'departure="23:50:00"'), call("b", "stop", 'arrival="23:58:00"')]);
  const second = part("p2", [
    call("b", "stop", 'departure="00:00:00" departureDay="1"'),
    call("c", "stop", 'arrival="00:08:00" arrivalDay="1"'),
    call("d", "stop"),
  ]);
  const train = (type) =>
    `<train id="${type}" type="${type}">${[2, 1].map((n) => `<trainPartSequence sequence="${n}"><trainPartRef ref="p${n}"/></trainPartSequence>`).join("")}</train>`;
  const { times, report } = await importChecked(
    railml(`<trainParts>${first}${second}</trainParts><trains>${train("commercial")}${train("operational")}</trains>`),
  );
  expect(times).toEqual({ "S5> 60": "A 50 58 B 60 68 C 68 74 D" });
  expect(report.groups).toMatchObject([{ trains: ["operational"] }]);
});

it("takes the trains of one day, by bit mask or by weekday", async () => {
  const periods = `<timetablePeriods><timetablePeriod id="y" startDate="2027-01-04" endDate="2027-01-10"/></timetablePeriods>
    <operatingPeriods><operatingPeriod id="work" timetablePeriodRef="y" bitMask="0111100"/>
    <operatingPeriod id="sun" timetablePeriodRef="y"><operatingDay operatingCode="0000001"/></operatingPeriod></operatingPeriods>`;
  const on = (id) => `<operatingPeriodRef ref="${id}"/>`;
  const file = railml(
    `${periods}<trainParts>${run("p1", "07:05", "07:15", on("work"))}${run("p2", "07:20", "07:30", on("sun"))}</trainParts>`,
  );
  expect((await importChecked(file)).report).toMatchObject({ date: "2027-01-05", groups: [{ trains: ["p1"] }] });
  expect((await importChecked(file, { date: "2027-01-10" })).report.groups).toMatchObject([{ trains: ["p2"] }]);
});

it.each([
  [(file) => file.slice(0, -30), "cut off"],
  [(file) => file.replace("07:05:00.0", "five past"), 'Line 4, <times>: departure is "five past"'],
  [(file) => file.replace('ocpRef="b"', 'ocpRef="z"'), "Give an id that some <ocp> has"],
  [(file) => file.replace('"2.2"', '"3.1"'), "Export it as railML 2"],
  [
    (file) => file.replace("<railml", '<!DOCTYPE railml [<!ENTITY city "Bern">]><railml').replace("Zürich", "&city;"),
    "never expanded",
  ],
])("refuses a faulty file, case %#", async (spoil, words) => {
  await expect(importChecked(spoil(railml(SAMPLE)))).rejects.toThrow(words);
});
