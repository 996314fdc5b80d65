/** Dijkstra's algorithm, for graphs of no more than a few thousand nodes. The path includes both of its ends. */
export function shortestPath<Node>(
  start: Node,
  goal: Node,
  stepsFrom: (node: Node) => Iterable<[next: Node, length: number]>,
): Node[] | undefined {
  const open = new Map([[start, 0]]);
  const previous = new Map<Node, Node>();
  const settled = new Set<Node>();
  while (open.size > 0) {
    const [node, distance] = [...open].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    if (node === goal) {
      const path = [goal];
      for (let at = previous.get(goal); at !== undefined; at = previous.get(at)) path.push(at);
      return path.reverse();
    }
    open.delete(node);
    settled.add(node);
    for (const [next, length] of stepsFrom(node)) {
      if (settled.has(next) || distance + length >= (open.get(next) ?? Infinity)) continue;
      open.set(next, distance + length);
      previous.set(next, node);
    }
  }
  return undefined;
}
