// The geometry of nodes and arcs, in pixels.

/** @typedef {[Point, Point, Point, Point]} Curve A cubic Bézier curve. */

const NODE_RADIUS = 17;

/** @type {Record<Kind, string>} Around (0, 0), as on the Plan screen. */
const SYMBOLS = {
  source: "M-11 -14L15 0L-11 14Z",
  junction: "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0 -16 0Z",
  store: "M-10 -14h20v28h-20Z",
  sink: "M0 -15L15 0L0 15L-15 0Z",
};

/** The part of a store's tank that is filled. @param {number} share */
function tankPath(share) {
  return `M-10 14h20v${(-28 * clamp(share, 0.08, 1)).toFixed(1)}h-20Z`;
}

/** Each arc's lane among all those between the same two nodes; 0 is the straight line. @param {ArcPart[]} arcs */
function lanesOf(arcs) {
  const pairs = arcs.map(({ from, to }) => (from < to ? `${from}\n${to}` : `${to}\n${from}`));
  const counts = new Map();
  const ranks = pairs.map((pair) => counts.set(pair, (counts.get(pair) ?? 0) + 1).get(pair) - 1);
  return arcs.map(({ from, to }, i) => {
    if (from === to) return ranks[i];
    return (ranks[i] - (counts.get(pairs[i]) - 1) / 2) * (from < to ? 1 : -1);
  });
}

/** @param {Point} from @param {Point} to @param {number} length */
function towards(from, to, length) {
  return between(from, to, Math.min(0.9, length / (distance(from, to) || 1)));
}

/** @param {Point} tail @param {Point} head @param {number} lane @param {number[]} gaps left clear at each end @returns {Curve} */
function arcCurve(tail, head, lane, gaps) {
  const length = distance(tail, head);
  let first, second;
  if (length < 1) {
    const reach = gaps[0] * (4 + Math.abs(lane));
    first = { x: tail.x - reach * 0.7, y: tail.y - reach };
    second = { x: tail.x + reach * 0.7, y: tail.y - reach };
  } else {
    const bend = lane * Math.min(56 / length, 0.3);
    const aside = (/** @type {Point} */ { x, y }) => ({ x: x + (head.y - tail.y) * bend, y: y - (head.x - tail.x) * bend });
    [first, second] = [aside(between(tail, head, 1 / 3)), aside(between(tail, head, 2 / 3))];
  }
  return [towards(tail, first, gaps[0]), first, second, towards(head, second, gaps[1])];
}

/** @param {Curve} curve @param {number} share */
function pointOn([a, b, c, d], share) {
  const middle = between(b, c, share);
  return between(between(between(a, b, share), middle, share), between(middle, between(c, d, share), share), share);
}

/** @param {Point} point */
function coordinates({ x, y }) {
  return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** @param {Point} tip @param {Point} behind @param {number} length */
function arrowhead(tip, behind, length) {
  const angle = Math.atan2(behind.y - tip.y, behind.x - tip.x);
  const [left, right] = [angle - 0.45, angle + 0.45].map((wing) =>
    coordinates({ x: tip.x + length * Math.cos(wing), y: tip.y + length * Math.sin(wing) }),
  );
  return `M${left}L${coordinates(tip)}L${right}`;
}

/** @param {Curve} curve @param {number} arrow its length @param {boolean} [twoWay] */
function arcPath(curve, arrow, twoWay) {
  const [start, first, second, end] = curve;
  const line = `M${coordinates(start)}C${coordinates(first)} ${coordinates(second)} ${coordinates(end)}`;
  return line + arrowhead(end, second, arrow) + (twoWay ? arrowhead(start, first, arrow) : "");
}

/** @param {Curve} curve @param {number} margin @param {Point} low @param {Point} high */
function mayCross(curve, margin, low, high) {
  const [a, b, c, d] = curve;
  return (
    Math.max(a.x, b.x, c.x, d.x) + margin >= low.x &&
    Math.min(a.x, b.x, c.x, d.x) - margin <= high.x &&
    Math.max(a.y, b.y, c.y, d.y) + margin >= low.y &&
    Math.min(a.y, b.y, c.y, d.y) - margin <= high.y
  );
}

/** @param {Curve} curve @param {Point} point */
function distanceToCurve(curve, point) {
  let [least, from] = [Infinity, curve[0]];
  for (let step = 1; step <= 12; step += 1) {
    const to = pointOn(curve, step / 12);
    const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
    least = Math.min(least, distance(point, between(from, to, clamp(along / (distance(from, to) ** 2 || 1), 0, 1))));
    from = to;
  }
  return least;
}

/** The least bent curve that keeps clear of the obstacles, or else the clearest. @param {(aside: number) => Curve} inLane @param {Point[]} obstacles @param {number} clear */
function clearestCurve(inLane, obstacles, clear) {
  let [best, most] = [inLane(0), -1];
  for (const aside of [0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9, 1.3, -1.3]) {
    const curve = inLane(aside);
    const near = obstacles.filter((point) => mayCross(curve, clear, point, point));
    const room = Math.min(clear, ...near.map((point) => distanceToCurve(curve, point)));
    if (room > most) [best, most] = [curve, room];
    if (room >= clear) break;
  }
  return best;
}

/** The median distance from a node to its nearest neighbour, from a sample. @param {NodePart[]} nodes */
function typicalSpacing(nodes) {
  const sample = nodes.filter((_, i) => i % Math.ceil(nodes.length / 60) === 0);
  const nearest = sample.map((node) => nodes.reduce((least, other) => Math.min(least, distance(node, other) || Infinity), Infinity));
  return nearest.sort((a, b) => a - b)[nearest.length >> 1] ?? Infinity;
}
