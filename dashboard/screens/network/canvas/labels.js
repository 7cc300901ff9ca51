// Places the names and amounts, as many as there is room for.

const NAMES_FROM = 34; // pixels between neighbouring nodes, below which labels hide
const AMOUNTS_FROM = 62;
const CROWD = 60; // arcs in view, beyond which only the long ones have room for their amounts
const LONG_ARC = 110;
const BARE_ARC = 50; // pixels of an arc that a label on it must leave in sight
const NAME_SIDES = [[0, 1], [0, -1], [-1, 0], [1, 0], [-0.5, 1], [0.5, 1], [-0.5, -1], [0.5, -1]];

const ruler = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));
let labelFont = "sans-serif";
/** @type {Map<string, number>} */
const textWidths = new Map();

/** @param {string} text @param {string} look as in canvas.css */
function textWidth(text, look) {
  const key = `${look} ${text}`;
  let width = textWidths.get(key);
  if (width === undefined) {
    ruler.font = `${{ name: "600 14px", amount: "13px" }[look] ?? "12px"} ${labelFont}`;
    textWidths.set(key, (width = ruler.measureText(text).width));
  }
  return width;
}

/** Whether enough of an arc shows around a label at its middle. @param {Curve} curve @param {string[]} lines */
function leavesBare(curve, lines) {
  const [across, down] = [Math.abs(curve[3].x - curve[0].x), Math.abs(curve[3].y - curve[0].y)];
  const wide = Math.max(...lines.map((line, i) => textWidth(line, i ? "minor" : "amount")));
  const covered = Math.min(wide / across, (14 * lines.length) / down);
  return (1 - covered) * distance(curve[0], curve[3]) >= BARE_ARC;
}

/** Where a label just clears an arc, on the sides where no other runs. @param {Curve} curve @param {number} wide @param {number} high half its size */
function besideMiddle(curve, wide, high) {
  const [middle, length] = [pointOn(curve, 0.5), distance(curve[0], curve[3]) || 1];
  const [right, down] = [(curve[3].y - curve[0].y) / length, (curve[0].x - curve[3].x) / length];
  const clear = Math.abs(right) * wide + Math.abs(down) * high + 2;
  const near = [...drawn.curves.values()].filter((other) => other !== curve && distance(pointOn(other, 0.5), middle) < 2 * LONG_ARC);
  const taken = near.flatMap((other) => [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => pointOn(other, share)));
  return [clear, -clear]
    .map((far) => ({ x: middle.x + far * right, y: middle.y + far * down }))
    .filter((spot) => inView(spot, 20) && !taken.some(({ x, y }) => Math.abs(x - spot.x) < wide && Math.abs(y - spot.y) < high));
}

/** A label is left out where it would cover another. @param {number} spacing */
function drawLabels(spacing) {
  /** @type {Attributes[]} */
  const texts = [];
  /** @type {Box[]} */
  const boxes = (drawn.labels = []);
  /** @param {Part} part @param {(string | false | undefined)[]} wanted @param {(wide: number, high: number) => Point[]} spots @param {string} look */
  const place = (part, wanted, spots, look) => {
    const lines = wanted.flatMap((line) => line || []);
    if (!lines.length) return false;
    const [wide, high] = [Math.max(...lines.map((line, i) => textWidth(line, i ? "minor" : look))) / 2 + 2, lines.length * 7];
    for (const { x, y } of spots(wide, high)) {
      const box = { part, left: x - wide, right: x + wide, top: y - high, bottom: y + high };
      if (boxes.some((b) => b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom)) continue;
      boxes.push(box);
      lines.forEach((text, i) => {
        texts.push({ class: i ? "minor" : look, x: Math.round(x), y: Math.round(box.top + 11 + 14 * i), text });
      });
      return true;
    }
    return false;
  };
  const pointedAt = (/** @type {Part} */ part) => part.key === pointer.hovered?.key || part.key === single?.key;
  const single = selectedPart();
  const small = scene.nodes.length <= CROWD;
  const rank = (/** @type {NodePart} */ node) => 2 * Number(pointedAt(node)) + Number(small && kindOf(node) !== "junction");
  const named = scene.nodes.filter((node) => spacing >= NAMES_FROM || rank(node)).sort((a, b) => rank(b) - rank(a));
  const shown = spacing >= NAMES_FROM || small ? scene.nodes.filter((node) => inView(pixelOf(node.id))) : [];
  const reach = 12 * drawn.size;
  for (const part of shown) {
    const { x, y } = pixelOf(part.id);
    boxes.push({ part, left: x - reach, right: x + reach, top: y - reach, bottom: y + reach });
  }
  const sides = quietSides();
  for (const node of named.filter(({ id }) => inView(pixelOf(id), 20))) {
    const own = pixelOf(node.id);
    const rim = (kindOf(node) === "junction" ? 13 : NODE_RADIUS) * drawn.size + 2;
    const others = shown.map(({ id }) => pixelOf(id)).filter((pixel) => pixel !== own && distance(pixel, own) < 250);
    const spots = (/** @type {number} */ wide, /** @type {number} */ high) =>
      NAME_SIDES.map(([right, down]) => ({ x: clamp(own.x + right * (rim + wide), wide, camera.width - wide), y: own.y + down * sides(node.id) * (rim + high) }))
        // A name that lay as near to another node would be taken for that node's.
        .filter((spot) => others.every((other) => distance(spot, other) > distance(spot, own)));
    const name = shortened(node.id, 22);
    const wordings = [[name, spacing >= AMOUNTS_FROM && node.label], [name], [shortened(node.id, 10)]];
    wordings.some((lines) => place(node, lines, spots, "name"));
  }
  for (const [arc, curve] of drawn.curves) {
    const room = spacing >= AMOUNTS_FROM && (drawn.curves.size <= CROWD || distance(curve[0], curve[3]) >= LONG_ARC);
    if (!room && !pointedAt(arc)) continue;
    const lines = [arc.label ?? String(arc.capacity), arc.note ?? "", arc.name && shortened(arc.name, 18)];
    const on = () => [0.5, 0.36, 0.64].map((share) => pointOn(curve, share)).filter((spot) => inView(spot, 20));
    const wordings = [3, 2, 1].map((count) => lines.slice(0, count).flatMap((line) => line || []));
    if (wordings.some((some) => leavesBare(curve, some) && place(arc, some, on, "amount"))) continue;
    const beside = (/** @type {number} */ wide, /** @type {number} */ high) => [...besideMiddle(curve, wide, high), ...on().slice(0, 1)];
    wordings.slice(pointedAt(arc) ? 0 : 2).some((some) => place(arc, some, beside, "amount"));
  }
  const plates = boxes.filter(({ part }) => !isNode(part));
  fillLayer(layers.plates, "path", plates.map((box) => ({ d: `M${box.left} ${box.top}H${box.right}V${box.bottom}H${box.left}Z` })));
  fillLayer(layers.labels, "text", texts);
}

/** For a node's id, 1 if its name is better below it and -1 if above: the side that fewer arcs leave by. */
function quietSides() {
  const pull = new Map();
  for (const [arc, [start, first, second, end]] of drawn.curves) {
    pull.set(arc.from, (pull.get(arc.from) ?? 0) + ((first.y - start.y) / (distance(first, start) || 1)) ** 3);
    pull.set(arc.to, (pull.get(arc.to) ?? 0) + ((second.y - end.y) / (distance(second, end) || 1)) ** 3);
  }
  return (/** @type {string} */ id) => (pull.get(id) > 0.2 ? -1 : 1);
}
