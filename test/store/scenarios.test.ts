import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { InputError } from "../../src/common/inputError.js";
import { packagePath } from "../../src/common/packageInfo.js";
import { applyEdits } from "../../src/scenario/editing/applyEdits.js";
import { documentOf } from "../../src/scenario/editing/items.js";
import { parseScenario } from "../../src/scenario/parseScenario.js";
import { createScenario } from "../../src/store/scenarios/createScenario.js";
import { readRows } from "../../src/store/scenarios/readRows.js";
import { readScenario, readScenarios } from "../../src/store/scenarios/readScenario.js";
import { reviseScenario } from "../../src/store/scenarios/reviseScenario.js";
import { replaceDocument, restoreRevision } from "../../src/store/scenarios/revisions.js";
import { readSnapshot, saveSnapshot } from "../../src/store/snapshots.js";
import { fullDocument } from "../support/fullDocument.js";
import { randomScenario } from "../support/randomScenario.js";
import { openTestDatabase } from "../support/testDatabase.js";

let database;
beforeAll(async () => (database = await openTestDatabase()));
afterAll(() => database.close());

/** The same database, as a process that remembers no revision sees it. */
const afresh = () => ({ ...database });

async function store(document) {
  const { id } = await database.prisma.$transaction((tx) => createScenario(tx, { document, author: "test" }));
  return id;
}

async function inRows(scenarioId, revision) {
  const [items] = await readRows(database.prisma, [{ scenarioId, revision }]);
  return documentOf(items);
}

const bare = { format: "taktwerk-scenario", version: 1, name: "'; --", points: [], links: [], lines: [] };

test.each([
  ["the example", JSON.parse(readFileSync(packagePath("examples/region.json"), "utf8"))],
  ["every kind of item", fullDocument()],
  ["nothing but what is required", bare],
  ["empty lists and objects", { ...bare, $schema: "x", rules: {}, hubs: [], extensions: {} }],
  ["extreme values", { ...bare, points: [{ code: "🚆\\", name: "", position: { x: 5e-324, y: 1.7e308 } }] }],
])("a document comes back as it was written: %s", async (_, document) => {
  expect(await inRows(await store(document), 1)).toStrictEqual(document);
});

/** An edit of the item that `pick` chooses. It may well be refused. */
function randomEdit(items, { kind, pick, number }) {
  const [id, { section, value }] = [...items].sort(([a], [b]) => a - b)[pick % items.size];
  const target = { section, id, path: [] };
  const input = (fields) => ({ fields, path: [] });
  const code = `X${number}`;
  if (section === "settings") return { action: "update", target, input: input({ name: code }) };
  if (kind === "copy") return { action: "create", section, input: input({ ...value, ...(value.code && { code }) }) };
  if (kind === "rename" && value.code) return { action: "update", target, input: input({ code }) };
  if (kind === "halve") return { action: "delete", target: { ...target, direction: "INBOUND" }, cascade: true };
  if (kind === "delete") return { action: "delete", target, cascade: number % 3 > 0 };
  const fields = Object.keys(value);
  const field = fields[number % fields.length];
  return { action: "update", target, input: input({ [field]: typeof value[field] === "number" ? number : null }) };
}

test("after any edits and restores, the rows and every revision give the document that was accepted", async () => {
  const kind = fc.constantFrom("copy", "rename", "halve", "delete", "change");
  const edit = fc.record({ kind, pick: fc.noBias(fc.nat(1000)), number: fc.nat(90) });
  const step = fc.oneof(
    { weight: 6, arbitrary: fc.record({ edits: fc.array(edit, { minLength: 1, maxLength: 2 }) }) },
    { weight: 1, arbitrary: fc.record({ restore: fc.nat() }) },
    { weight: 1, arbitrary: fc.record({ replace: fc.nat() }) },
  );
  let accepted = 0;
  const property = fc.asyncProperty(fc.nat(), fc.array(step, { minLength: 10, maxLength: 14 }), async (seed, steps) => {
    const documents = [seed % 2 ? fullDocument() : randomScenario(seed, { requirements: 0.8 })];
    const scenarioId = await store(documents[0]);
    const request = { scenarioId, author: "test" };
    for (const { edits, restore, replace } of steps) {
      let expected, revised;
      if (edits) {
        revised = reviseScenario(database, request, (current, { nextItemId }) => {
          const items = applyEdits(
            current,
            edits.map((each) => randomEdit(current, each)),
            nextItemId,
          );
          expected = documentOf(items);
          return { items };
        }).catch((error) => (error instanceof InputError ? {} : Promise.reject(error)));
      } else if (restore !== undefined) {
        expected = documents[restore % documents.length];
        revised = restoreRevision(afresh(), request, (restore % documents.length) + 1);
      } else revised = replaceDocument(database, request, (expected = randomScenario(replace)), "Replace");
      if ((await revised).revision) documents.push(parseScenario(expected));
      expect(await inRows(scenarioId, documents.length)).toEqual(expected ?? documents.at(-1));
    }
    accepted += documents.length - 1;
    const keys = documents.map((_, index) => ({ scenarioId, revision: index + 1 }));
    expect((await readScenarios(afresh(), keys)).map(({ document }) => document)).toEqual(documents);
    const catchingUp = afresh();
    for (const key of keys) expect((await readScenario(catchingUp, key)).document).toEqual(documents[key.revision - 1]);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
  expect(accepted).toBeGreaterThan(60);
});

test.each(["points", "links", "lines"])(
  "references follow %s that get new ids under the same codes",
  async (section) => {
    const document = fullDocument();
    document.lines[0].itineraries[0].calls[1].link = "A-B";
    const request = { scenarioId: await store(document), author: "test" };
    const reordered = { ...document, [section]: document[section].toReversed() };
    await replaceDocument(database, request, reordered, "Reorder");
    expect(await inRows(request.scenarioId, 2)).toEqual(reordered);

    await reviseScenario(database, request, (current, { nextItemId }) => {
      const [id, { value }] = [...current].find(([, item]) => item.value.code === document[section][0].code);
      const remove = { action: "delete", target: { section, id, path: [] }, cascade: false };
      const create = { action: "create", section, input: { fields: value, path: [] } };
      return { items: applyEdits(current, [remove, create], nextItemId) };
    });
    expect(await inRows(request.scenarioId, 3)).toEqual(reordered);

    await restoreRevision(database, request, 1);
    expect(await inRows(request.scenarioId, 4)).toEqual(document);
  },
);

test("a revision that does not exist is not made up from earlier ones", async () => {
  const scenarioId = await store(bare);
  await readScenario(database, { scenarioId, revision: 1 });
  await expect(readScenario(database, { scenarioId, revision: 2 })).rejects.toThrow("no revision 2");
});

test("the database itself refuses a reference to nothing", async () => {
  const scenarioId = await store(fullDocument());
  const deletion = database.pool.query("DELETE FROM points WHERE scenario_id = $1 AND code = 'C'", [scenarioId]);
  await expect(deletion).rejects.toThrow("foreign key");
});

test("a snapshot is stored once per content, whatever the order of its keys", async () => {
  const save = (document) => database.prisma.$transaction((tx) => saveSnapshot(tx, document));
  const reordered = Object.fromEntries(Object.entries(fullDocument()).reverse());
  const ids = await Promise.all([fullDocument(), reordered, bare].map(save));
  expect([ids[1] === ids[0], ids[2] === ids[0]]).toEqual([true, false]);
  expect(await readSnapshot(database.prisma, ids[0])).toEqual(fullDocument());
});
