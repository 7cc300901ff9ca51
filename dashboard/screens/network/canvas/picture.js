// Draws the scene, and finds what lies under a pixel. Symbols and text keep their size while the camera zooms.

const DETOURS_UP_TO = 150; // arcs: with more, bending them round nodes would slow a drag
const SLIDE_FROM = 150; // arcs in view, beyond which a moving camera slides the last picture instead of drawing anew
const SLIDE_PAUSE = 150; // milliseconds of rest after which it is drawn anew
const HANDLE_OFFSET = 33;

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
