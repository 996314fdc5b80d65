import { type Fault, InputError } from "../../common/inputError.js";
import type { Drawing, Id } from "./drawing.js";

/** Throws unless ids are unique, and every section names a trainrun and nodes that exist. */
export function checkReferences(drawing: Drawing): void {
  const faults: Fault[] = [];
  function idsOf(list: "nodes" | "trainruns" | "trainrunSections"): Set<Id> {
    const ids = new Set<Id>();
    drawing[list].forEach(({ id }, index) => {
      if (ids.has(id))
        faults.push({
          code: "DUPLICATE",
          path: [list, index, "id"],
          message: `The id ${id} is used twice. Give each its own.`,
        });
      ids.add(id);
    });
    return ids;
  }
  const nodes = idsOf("nodes");
  const references = [
    ["sourceNodeId", "node", nodes],
    ["targetNodeId", "node", nodes],
    ["trainrunId", "trainrun", idsOf("trainruns")],
  ] as const;
  idsOf("trainrunSections");

  drawing.trainrunSections.forEach((section, index) => {
    for (const [field, kind, ids] of references) {
      if (ids.has(section[field])) continue;
      const message = `No ${kind} has the id ${section[field]}. Add it, or remove the section.`;
      faults.push({ code: "UNKNOWN_CODE", path: ["trainrunSections", index, field], message });
    }
  });
  if (faults.length > 0) throw new InputError(faults);
}
