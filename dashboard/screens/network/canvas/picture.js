// Draws the scene, and finds what lies under a pixel. Symbols and text keep their size while the camera zooms.

const NAMES_FROM = 34; // pixels between neighbouring nodes, below which labels hide
const AMOUNTS_FROM = 62;
const CROWD = 60; // arcs in view, beyond which only the long ones have room for their amounts
const LONG_ARC = 110;
const BARE_ARC = 50; // pixels of an arc that a label on it must leave in sight
const DETOURS_UP_TO = 150; // arcs: with more, bending them round nodes would slow a drag
const SLIDE_FROM = 150; // arcs in view, beyond which a moving camera slides the last picture instead of drawing anew
const SLIDE_PAUSE = 150; // milliseconds of rest after which it is drawn anew
const HANDLE_OFFSET = 33;
const NAME_SIDES = [[0, 1], [0, -1], [-1, 0], [1, 0], [-0.5, 1], [0.5, 1], [-0.5, -1], [0.5, -1]];

/** @typedef {{part: Part, left: number, right: number, top: number, bottom: number}} Box */

const layers = { glow: svg("g"), arcs: svg("g"), plates: svg("g", { class: "plates" }), nodes: svg("g"), labels: svg("g", { "aria-hidden": true }) };
const preview = svg("path", { class: "preview" });
const marquee = svg("path", { class: "marquee" });
const ghost = svg("path");
const handle = svg(
  "g",
  { class: "handle" },
  svg("title", {}, "Drag to another node to connect"),
  svg("circle", { r: 10 }),
  svg("path", { d: "M-5 0H5M1 -4L5 0L1 4" }),
);
const picture = svg("g", {}, ...Object.values(layers), handle);
const board = svg(
  "svg",
  { class: "board", tabindex: 0, role: "application", "aria-label": "Drawing of the network" },
  picture,
  preview,
  marquee,
  ghost,
);

/** What the last frame showed. */
const drawn = {
  /** @type {Scene | undefined} */ scene: undefined,
  /** @type {number[]} */ lanes: [],
  spacing: Infinity,
  size: 1,
  scale: 1,
  /** @type {Point} The place in the top left corner. */ corner: { x: 0, y: 0 },
  /** @type {Map<string, Point>} */ pixels: new Map(),
  /** @type {Map<ArcPart, Curve>} */ curves: new Map(),
  /** @type {Box[]} */ labels: [],
  /** @type {{node: NodePart, pixel: Point} | undefined} */ handle: undefined,
};

let frameRequest = 0;
let slideTimer = 0;

function redraw() {
  frameRequest ||= requestAnimationFrame(draw);
}

/** After the camera has moved. */
function follow() {
  const [corner, factor] = [toScreen(drawn.corner), camera.scale / drawn.scale];
  const centre = viewCentre();
  const drift = distance(centre, { x: corner.x + centre.x * factor, y: corner.y + centre.y * factor });
  if (drawn.curves.size < SLIDE_FROM || factor < 0.6 || factor > 1.7 || drift > 200) return redraw();
  picture.style.transform = `translate(${corner.x}px, ${corner.y}px) scale(${factor})`;
  clearTimeout(slideTimer);
  slideTimer = setTimeout(draw, SLIDE_PAUSE);
}

/** Makes a layer's children match the list, reusing those that are there. @param {SVGGElement} layer @param {"path" | "text"} tag @param {Attributes[]} list */
function fillLayer(layer, tag, list) {
  while (layer.childElementCount > list.length) layer.lastChild?.remove();
  let child = layer.firstElementChild;
  for (const { text, ...attributes } of list) {
    child ??= layer.appendChild(svg(tag));
    setAttributes(child, attributes);
    if (text !== undefined) setText(child, String(text));
    child = child.nextElementSibling;
  }
}

function draw() {
  cancelAnimationFrame(frameRequest);
  clearTimeout(slideTimer);
  frameRequest = slideTimer = 0;
  picture.removeAttribute("style");
  Object.assign(drawn, { scale: camera.scale, corner: toExactPlace({ x: 0, y: 0 }) });
  if (drawn.scene !== scene) Object.assign(drawn, { scene, lanes: lanesOf(scene.arcs), spacing: typicalSpacing(scene.nodes) });
  const spacing = drawn.spacing * camera.scale;
  drawn.size = clamp(spacing / 60, 0.3, 1);
  drawn.pixels = new Map(scene.nodes.map((node) => [node.id, toScreen(pointer.moved.get(node.id) ?? node)]));
  /** @type {Attributes[]} */
  const glows = [];
  drawArcs(glows);
  drawNodes(glows);
  fillLayer(layers.glow, "path", glows);
  drawLabels(spacing);
  drawGesture();
}

/** @param {string} id */
function pixelOf(id) {
  return /** @type {Point} */ (drawn.pixels.get(id));
}

/** @param {Part} part */
function glowOf(part) {
  if (selection.has(part.key) || part.key === pointer.target?.key) return "glow selected";
  return part.key === pointer.hovered?.key ? "glow" : "";
}

/** @param {Attributes[]} glows */
function drawArcs(glows) {
  const { size } = drawn;
  const gap = (/** @type {string} */ id) => {
    const node = scene.named.get(id);
    return (node && kindOf(node) === "junction" ? 12 : NODE_RADIUS + 2) * size;
  };
  const corner = { x: camera.width, y: camera.height };
  const obstacles = scene.arcs.length <= DETOURS_UP_TO ? [...drawn.pixels.values()] : [];
  drawn.curves = new Map();
  const paths = scene.arcs.flatMap((arc, i) => {
    const [tail, head] = [pixelOf(arc.from), pixelOf(arc.to)];
    const inLane = (/** @type {number} */ aside) => arcCurve(tail, head, drawn.lanes[i] + aside, [gap(arc.from), gap(arc.to)]);
    const curve = clearestCurve(inLane, obstacles.filter((pixel) => pixel !== tail && pixel !== head), NODE_RADIUS * size);
    if (!mayCross(curve, 10, { x: 0, y: 0 }, corner)) return [];
    drawn.curves.set(arc, curve);
    const width = (arc.look ? 2 + 2.5 * (arc.share ?? 0.5) : 1.6) * Math.max(size, 0.55);
    const d = arcPath(curve, 8 * size + width, arc.two_way);
    if (glowOf(arc)) glows.push({ class: glowOf(arc), d, "stroke-width": width + 10 });
    return { class: `arc ${arc.look ?? "idle"}`, d, "stroke-width": width.toFixed(1), "data-arc": titleOf(arc) };
  });
  fillLayer(layers.arcs, "path", paths);
}

/** @param {Attributes[]} glows */
function drawNodes(glows) {
  const paths = scene.nodes.flatMap((node) => {
    const [pixel, kind] = [pixelOf(node.id), kindOf(node)];
    if (!inView(pixel, 30)) return [];
    const size = kind === "source" || kind === "sink" ? Math.max(drawn.size, 0.55) : drawn.size;
    const transform = `translate(${coordinates(pixel)}) scale(${size.toFixed(2)})`;
    if (glowOf(node)) glows.push({ class: glowOf(node), d: `M${coordinates(pixel)}h0`, "stroke-width": 46 * Math.max(size, 0.55) });
    /** @type {Attributes[]} */
    const shapes = [{ class: `node ${kind}`, d: SYMBOLS[kind], transform, "data-node": node.id }];
    if (kind === "store" && node.share) shapes.push({ class: "tank", d: tankPath(node.share), transform, "data-node": undefined });
    return shapes;
  });
  fillLayer(layers.nodes, "path", paths);
}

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
    const lines = [arc.label ?? String(arc.capacity), arc.cost ? `cost ${arc.cost}` : "", arc.name && shortened(arc.name, 18)];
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

function drawGesture() {
  const { from, target, at, corner } = pointer;
  const tail = from && drawn.pixels.get(from.id);
  const head = (target && drawn.pixels.get(target.id)) ?? at;
  const gaps = [NODE_RADIUS * drawn.size, target ? NODE_RADIUS * drawn.size : 0];
  setAttributes(preview, { d: tail && head && distance(tail, head) > 24 ? arcPath(arcCurve(tail, head, 0, gaps), 11) : "" });
  setAttributes(marquee, { d: corner && at ? `M${coordinates(corner)}H${at.x}V${at.y}H${corner.x}Z` : "" });
  const kind = placing();
  setAttributes(ghost, { class: `ghost node ${kind}`, d: kind && at ? SYMBOLS[kind] : "", transform: at && `translate(${coordinates(at)})` });

  const node = [pointer.hovered, selectedPart()].find((part) => part && isNode(part) && scene.parts.has(part.key));
  drawn.handle = undefined;
  if (node && isNode(node) && tool === "select" && !from && !pointer.moved.size) {
    const { x, y } = pixelOf(node.id);
    drawn.handle = { node, pixel: { x: x + 12 + (HANDLE_OFFSET - 12) * drawn.size, y } };
  }
  setAttributes(handle, {
    display: drawn.handle ? undefined : "none",
    transform: drawn.handle && `translate(${coordinates(drawn.handle.pixel)})`,
  });
}

/** @param {Point} pixel @param {number} slack @param {NodePart} [except] */
function nodeAt(pixel, slack, except) {
  let [found, least] = [/** @type {NodePart | undefined} */ (undefined), NODE_RADIUS * drawn.size + slack];
  for (const node of scene.nodes) {
    const away = distance(pixel, toScreen(node));
    if (away < least && node.key !== except?.key) [found, least] = [node, away];
  }
  return found;
}

/** @param {Point} pixel @param {number} slack @returns {Part | undefined} */
function partAt(pixel, slack) {
  if (drawn.scene !== scene || frameRequest || slideTimer) draw();
  const { x, y } = pixel;
  let found = nodeAt(pixel, slack / 2) ?? drawn.labels.find((b) => b.left < x && x < b.right && b.top < y && y < b.bottom)?.part;
  if (found) return found;
  let least = slack;
  for (const [arc, curve] of drawn.curves) {
    const away = mayCross(curve, slack, pixel, pixel) ? distanceToCurve(curve, pixel) : Infinity;
    if (away < least) [found, least] = [arc, away];
  }
  return found;
}

/** The node whose connecting handle lies under the pixel. @param {Point} pixel @param {number} slack */
function handleAt(pixel, slack) {
  return drawn.handle && distance(pixel, drawn.handle.pixel) < 6 + slack ? drawn.handle.node : undefined;
}
