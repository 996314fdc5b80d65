import { expect, onTestFinished, test } from "vitest";
import { findOrImportExample, withClient } from "../../src/cli/demo.js";
import { startTestServer } from "../support/testServer.js";

test("a second demo takes the example of the first", async () => {
  const server = await startTestServer();
  onTestFinished(server.stop);
  await withClient(server, async (client) => {
    expect(await findOrImportExample(client)).toEqual(await findOrImportExample(client));
  });
  expect(await server.query("{ scenarios { totalCount } }")).toEqual({ scenarios: { totalCount: 1 } });
});
