import type { Network } from "../pesp/network.js";
import { classicalModel } from "../solver/milp/classicalModel.js";
import { loadHighs } from "../solver/threads/loadHighs.js";

/** The classical MILP of a network as the text of an LP or MPS file, for any other solver. Its optimum is the network's. */
export async function writeMilp(network: Network, format: "lp" | "mps"): Promise<string> {
  const { program, time } = classicalModel(network);
  const data = program.toModelData();
  const colNames = Array.from(
    data.colCost,
    (_, column) => `${data.integrality?.[column] ? "periods" : "distance"}${column}`,
  );
  for (let event = 0; event < network.eventCount; event++) {
    for (const column of time(event).columns) colNames[column] = `time${event + 1}`;
  }
  const rowNames = Array.from(data.rowLower, (_, row) => `rule${row + 1}`);
  const highs = await loadHighs();
  return highs.withModel({ ...data, colNames, rowNames, modelName: "taktwerk" }, (model) => {
    model.options.set({ output_flag: false });
    return format === "lp" ? model.exportModel("lp") : new TextDecoder().decode(model.exportModel("mps"));
  });
}
