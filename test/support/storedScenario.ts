import { createScenario } from "../../src/store/scenarios/createScenario.js";
import { globalId } from "../../src/common/globalId.js";

/** Puts a document straight into a test server's database, and gives its GraphQL id. */
export async function storeScenario({ database }, document) {
  const { id } = await database.prisma.$transaction((tx) => createScenario(tx, { document, author: "test" }));
  return globalId("Scenario", id);
}
