/** The feedthrough model on unit squares, with no stitches: every neighbour is found by looking at every tile. */

const FAR = 99;
const NUDGE = 1e-6;

function tilesOf(boxes) {
  const tiles = boxes.map((box, block) => ({ ...box, block }));
  for (let y = -1; y < 40; y++) {
    const row = boxes.filter(({ y0, y1 }) => y0 <= y && y < y1).sort((a, b) => a.x0 - b.x0);
    for (let at = 0; at <= row.length; at++) {
      const [x0, x1] = [row[at - 1]?.x1 ?? -FAR, row[at]?.x0 ?? FAR];
      const below = tiles.find((tile) => tile.block < 0 && tile.x0 === x0 && tile.x1 === x1 && tile.y1 === y);
      if (below) below.y1++;
      else if (x1 > x0) tiles.push({ x0, x1, y0: y, y1: y + 1, block: -1 });
    }
  }
  return tiles.sort((a, b) => a.y0 - b.y0 || a.x0 - b.x0);
}

function commonEdge(a, b) {
  const across = Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0);
  const up = Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0);
  return Math.min(across, up) === 0 ? across + up : 0;
}

function blocksCrossed(tiles, from, to) {
  const [x, y] = [to.x + NUDGE, to.y + NUDGE];
  const at = { x: from.x + NUDGE, y: from.y + NUDGE };
  const holds = (tile, point) =>
    tile.x0 < point.x && point.x < tile.x1 && tile.y0 < point.y && point.y < tile.y1;
  const rest = (tile) => Math.max(0, y - tile.y1) + Math.max(0, x - tile.x1, tile.x0 - x);
  const path = [tiles.find((tile) => holds(tile, at))];
  for (let tile = path[0]; !holds(tile, { x, y }); path.push(tile)) {
    const last = tile;
    const ahead = (next) => next.y0 === last.y1 || (x > at.x ? next.x0 === last.x1 : next.x1 === last.x0);
    const between = (next) =>
      next.x1 > Math.min(at.x, x) && next.x0 < Math.max(at.x, x) && next.y1 > at.y && next.y0 < y;
    tile = tiles
      .filter((next) => commonEdge(last, next) > 0 && ahead(next) && between(next))
      .sort((a, b) => rest(a) - rest(b))[0];
    at.x = Math.min(Math.max(at.x, tile.x0 + NUDGE / 2), tile.x1 - NUDGE / 2);
    at.y = Math.max(at.y, tile.y0 + NUDGE / 2);
  }
  return path.map(({ block }) => block).filter((block) => block >= 0);
}

function measure(boxes) {
  const sum = (of) => boxes.reduce((total, box) => total + of(box), 0);
  const span = (low, high) =>
    Math.max(...boxes.map((box) => box[high])) - Math.min(...boxes.map((box) => box[low]));
  const [width, height, size] = [span('x0', 'x1'), span('y0', 'y1'), boxes.length];
  const radius =
    ((width + height) / 2) *
    Math.sqrt(sum((box) => (box.x1 - box.x0) * (box.y1 - box.y0)) / (width * height));
  return {
    x: sum((box) => (box.x0 + box.x1) / 2) / size,
    y: sum((box) => (box.y0 + box.y1) / 2) / size,
    radius,
    size,
  };
}

/** `tied` says that the spanning tree had a choice between equals, so that another answer may be as right. */
export function plainEstimate(boxes, net) {
  const result = { count: 0, length: 0, commonEdge: 0, tied: false };
  let groups = net.map((block) => [block]);
  for (const [a, b] of net.flatMap((a) => net.filter((b) => b < a).map((b) => [a, b]))) {
    if (commonEdge(boxes[a], boxes[b]) <= 0) continue;
    result.commonEdge += commonEdge(boxes[a], boxes[b]);
    const holds = (group) => group.includes(a) || group.includes(b);
    groups = [groups.filter(holds).flat(), ...groups.filter((group) => !holds(group))];
  }
  const [first, ...rest] = groups
    .sort((a, b) => Math.min(...a) - Math.min(...b))
    .map((group) => measure(group.map((block) => boxes[block])));
  const distance = ([a, b]) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
  const weight = ([a, b]) => (a.size + b.size) / 2;
  const cost = (edge) => distance(edge) * weight(edge);
  for (const tree = [first]; rest.length > 0;) {
    const [edge, second] = tree.flatMap((a) => rest.map((b) => [a, b])).sort((a, b) => cost(a) - cost(b));
    result.tied ||= second !== undefined && cost(second) - cost(edge) < 1e-9;
    tree.push(...rest.splice(rest.indexOf(edge[1]), 1));
    const [lower, upper] = edge.toSorted((a, b) => a.y - b.y);
    const crossed = blocksCrossed(tilesOf(boxes), lower, upper).filter((block) => !net.includes(block));
    result.count += crossed.length;
    if (crossed.length > 0)
      result.length += Math.max(0, distance(edge) - lower.radius - upper.radius) * weight(edge);
  }
  return result;
}
