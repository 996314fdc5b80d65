/** Runs in the page: what a browser makes of an SVG, with the boxes of its texts as it has really set them. */
export function measureSvg(source) {
  const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
  const error = parsed.querySelector("parsererror")?.textContent;
  if (error) throw new Error(error);
  const svg = parsed.documentElement;
  document.body.replaceChildren(svg);

  const labels = [...svg.querySelectorAll("text")].map((element) => {
    const { x, y, width, height } = element.getBBox();
    const matrix = element.getCTM();
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([right, down]) => new DOMPoint(x + right * width, y + down * height).matrixTransform(matrix));
    const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
    const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    return { text: element.textContent, corners, left, top, right, bottom };
  });

  // Two turned rectangles are apart if the direction of one of their edges separates them.
  const apartAlongEdgeOf = (a, b) =>
    [1, 3].some((corner) => {
      const [dx, dy] = [a.corners[corner].x - a.corners[0].x, a.corners[corner].y - a.corners[0].y];
      const [own, other] = [a, b].map(({ corners }) => corners.map(({ x, y }) => x * dx + y * dy));
      return Math.max(...own) <= Math.min(...other) || Math.max(...other) <= Math.min(...own);
    });
  const collisions = [];
  labels.sort((a, b) => a.left - b.left);
  labels.forEach((a, index) => {
    for (let next = index + 1; next < labels.length && labels[next].left < a.right; next++) {
      const b = labels[next];
      const apart = b.top >= a.bottom || a.top >= b.bottom || apartAlongEdgeOf(a, b) || apartAlongEdgeOf(b, a);
      if (!apart) collisions.push(`${a.text} | ${b.text}`);
    }
  });
  const { width, height } = svg.viewBox.baseVal;
  const cutOff = labels.filter(
    ({ left, top, right, bottom }) => left < 0 || top < 0 || right > width || bottom > height,
  );
  return {
    collisions,
    cutOff: cutOff.map(({ text }) => text),
    texts: labels.map(({ text }) => text),
    tags: [...new Set([...svg.querySelectorAll("*")].map(({ tagName }) => tagName))],
  };
}
