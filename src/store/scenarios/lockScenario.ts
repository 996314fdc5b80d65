import { type Fault, InputError } from "../../common/inputError.js";
import type { Scenario } from "../generated/client.js";
import type { Client } from "../openDatabase.js";
import { SELECT_SCENARIOS } from "./findScenario.js";

export interface ScenarioTarget {
  scenarioId: string;
  expectedRevision?: number | null;
}

export interface StaleRevisionFault extends Fault {
  currentRevision: number;
}

/** Waits for other changes of the scenario, and keeps further ones waiting until the transaction ends. */
export async function lockScenario(
  transaction: Client,
  { scenarioId, expectedRevision }: ScenarioTarget,
): Promise<Scenario> {
  const locking = `${SELECT_SCENARIOS} WHERE id = $1::uuid FOR NO KEY UPDATE`;
  const scenario = (await transaction.$queryRawUnsafe<Scenario[]>(locking, scenarioId)).at(0);
  if (!scenario) throw scenarioDeleted();
  if ((expectedRevision ?? scenario.revision) === scenario.revision) return scenario;
  const fault: StaleRevisionFault = {
    code: "STALE_REVISION",
    path: ["expectedRevision"],
    message: `The scenario is at revision ${scenario.revision}, not ${expectedRevision}. Read what has changed, and try again.`,
    currentRevision: scenario.revision,
  };
  throw new InputError([fault]);
}

/** For whatever is about to refer to the scenario: it cannot be deleted until the transaction ends. Edits go on. */
export async function holdScenario(transaction: Client, scenarioId: string): Promise<void> {
  const found = await transaction.$executeRaw`SELECT FROM scenarios WHERE id = ${scenarioId}::uuid FOR KEY SHARE`;
  if (found === 0) throw scenarioDeleted();
}

export function scenarioDeleted(): InputError {
  return InputError.of("NOT_FOUND", "The scenario has been deleted. Choose another one.");
}

export function expectUnarchived({ archived }: Scenario): void {
  if (archived) throw InputError.of("SCENARIO_ARCHIVED", "The scenario is archived. Unarchive it, or edit a clone.");
}

/** The topic on which a scenario's revisions and its deletion are announced. */
export function scenarioTopic(scenarioId: string): string {
  return `scenario ${scenarioId}`;
}
