/** Sections meet nodes at ports. Transitions and connections join two ports of a node. */
import type { Call, Itinerary, Scenario } from "../../scenario/scenario.js";
import type { WrittenNode } from "./writeNodes.js";

/** The ports by which calls arrive and depart. */
export interface Ports {
  arriving: Map<Call, number>;
  departing: Map<Call, number>;
}

/** Adds the ports and transitions of a trainrun to the nodes, and returns the ends of its sections. */
export function layOut(
  [{ calls }, back]: Itinerary[],
  nodes: WrittenNode[],
  firstId: number,
  { arriving, departing }: Ports,
): object[] {
  return calls.slice(1).map((to, index) => {
    const from = calls[index];
    const id = firstId + index;
    const [source, target] = [nodes[from.point.index], nodes[to.point.index]];
    const [sourcePortId, targetPortId] = [addPort(source, target, 2 * id, id), addPort(target, source, 2 * id + 1, id)];
    const port1Id = arriving.get(from);
    if (port1Id !== undefined)
      source.transitions.push({ id, port1Id, port2Id: sourcePortId, isNonStopTransit: !from.stops });
    departing.set(from, sourcePortId);
    arriving.set(to, targetPortId);
    if (back) {
      arriving.set(back.calls[calls.length - 1 - from.index], sourcePortId);
      departing.set(back.calls[calls.length - 1 - to.index], targetPortId);
    }
    return { id, sourceNodeId: source.id, sourcePortId, targetNodeId: target.id, targetPortId };
  });
}

/** A drawn connection holds both ways. Those without a limit, as derived ones are, would only fill the drawing. */
export function addConnections(
  { connections, periodSeconds }: Scenario,
  nodes: WrittenNode[],
  { arriving, departing }: Ports,
): void {
  const drawn = new Set<string>();
  for (const { point, from, to, minSeconds, maxSeconds } of connections) {
    const [port1Id = 0, port2Id = 0] = [arriving.get(from), departing.get(to)];
    const key = [port1Id, port2Id].sort().join();
    if (maxSeconds - minSeconds >= periodSeconds || port1Id === port2Id || drawn.has(key)) continue;
    nodes[point.index].connections.push({ id: drawn.add(key).size, port1Id, port2Id });
  }
}

const [TOP, BOTTOM, LEFT, RIGHT] = [0, 1, 2, 3];

/** On the side that faces the other node. */
function addPort(node: WrittenNode, other: WrittenNode, id: number, trainrunSectionId: number): number {
  const [east, south] = [other.positionX - node.positionX, other.positionY - node.positionY];
  const [sideways, upright] = [east > 0 ? RIGHT : LEFT, south > 0 ? BOTTOM : TOP];
  const positionAlignment = Math.abs(east) >= Math.abs(south) ? sideways : upright;
  const positionIndex = node.ports.filter((port) => port.positionAlignment === positionAlignment).length;
  node.ports.push({ id, trainrunSectionId, positionIndex, positionAlignment });
  return id;
}
