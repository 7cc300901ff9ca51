// Mouse, touch and keyboard on the canvas.

/** @typedef {"select" | "connect" | Kind} Tool */
/** @typedef {{drag?: (pixel: Point, last: Point) => void, drop?: (pixel: Point) => void, click?: (pixel: Point) => void}} Gesture */

/** @type {Tool} */
let tool = "select";

/** What the pointer is in the middle of, for the picture to show. */
const pointer = {
  /** @type {Point | undefined} */ at: undefined,
  /** @type {Part | undefined} */ hovered: undefined,
  /** @type {NodePart | undefined} where a new arc starts */ from: undefined,
  /** @type {NodePart | undefined} where it would end */ target: undefined,
  /** @type {Point | undefined} of the selecting rectangle */ corner: undefined,
  /** @type {Map<string, Point>} the nodes being dragged, by id */ moved: new Map(),
};

/** @type {Map<number, Point>} */
const fingers = new Map();
/** @type {{gesture: Gesture, start: Point, dragging: boolean} | undefined} */
let press;

/** The kind of node that a click would add. */
function placing() {
  return tool === "select" || tool === "connect" ? undefined : tool;
}

/** @param {Tool} next */
function useTool(next) {
  tool = next;
  abandonGesture();
}

function abandonGesture() {
  press = undefined;
  Object.assign(pointer, { from: undefined, target: undefined, corner: undefined, moved: new Map() });
  refresh();
}

/** @param {MouseEvent} event @returns {Point} */
function eventPixel(event) {
  const { left, top } = board.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** @param {PointerEvent} event */
function slackOf(event) {
  return event.pointerType === "touch" ? 16 : 8;
}

/** @param {Kind} kind @param {Point} pixel @param {boolean} naming whether the name is then ready to be typed over */
function placeNode(kind, pixel, naming) {
  camera.untouched = false;
  useTool("select");
  addNode(kind, toPlace(pixel));
  if (naming) focusForm();
}

/** Near the pointer or the middle of the view, and clear of other nodes. */
function freePixel() {
  const centre = pointer.at ?? viewCentre();
  for (let step = 0; step < 200; step += 1) {
    const reach = 60 * Math.sqrt(step);
    const pixel = { x: centre.x + reach * Math.cos(step * 2.4), y: centre.y + reach * Math.sin(step * 2.4) };
    if (inView(pixel, -20) && !nodeAt(pixel, 50)) return pixel;
  }
  return centre;
}

function finishArc() {
  const { from, target } = pointer;
  abandonGesture();
  if (from && target) addArc(from.id, target.id);
}

/** By dragging, or by a click on each node. @param {NodePart} from @param {number} slack @returns {Gesture} */
function connecting(from, slack) {
  pointer.from = from;
  return { drag: (pixel) => (pointer.target = nodeAt(pixel, slack, from)), drop: finishArc };
}

/** A single node that is dragged onto another goes back, and is connected to it. @param {NodePart} grabbed @param {Point} start @returns {Gesture} */
function moving(grabbed, start) {
  const nodes = selectedParts().filter(isNode);
  return {
    drag(pixel) {
      pointer.target = nodes.length === 1 ? nodeAt(pixel, 2, grabbed) : undefined;
      pointer.from = pointer.target && grabbed;
      pointer.moved = shifted(pointer.target ? [] : nodes, pixel.x - start.x, pixel.y - start.y);
    },
    drop() {
      camera.untouched = false;
      if (pointer.moved.size) moveNodes(pointer.moved);
      finishArc();
    },
    click: () => select([grabbed.key]),
  };
}

/** @param {NodePart[]} nodes @param {number} right @param {number} down */
function shifted(nodes, right, down) {
  return new Map(nodes.map((node) => [node.id, toPlace({ x: toScreen(node).x + right, y: toScreen(node).y + down })]));
}

/** @param {Point} corner @returns {Gesture} */
function enclosing(corner) {
  return {
    drag: () => (pointer.corner = corner),
    drop(end) {
      const inside = (/** @type {Point} */ { x, y }) => (x - corner.x) * (x - end.x) <= 0 && (y - corner.y) * (y - end.y) <= 0;
      select([...selection, ...scene.nodes.filter((node) => inside(toScreen(node))).map((node) => node.key)]);
      abandonGesture();
    },
  };
}

/** @param {PointerEvent} event @param {Point} pixel @returns {Gesture} */
function chooseGesture(event, pixel) {
  const slack = slackOf(event);
  const [part, kind] = [partAt(pixel, slack), placing()];
  /** @type {Gesture} */
  const panning = { drag: (now, last) => pan(now.x - last.x, now.y - last.y) };
  if (event.button === 1) return panning;
  if (kind && !nodeAt(pixel, 0)) return { ...panning, click: () => placeNode(kind, pixel, event.pointerType !== "touch") };
  if (pointer.from) {
    pointer.target = nodeAt(pixel, slack, pointer.from);
    return { ...panning, click: finishArc };
  }
  const node = part && isNode(part) ? part : undefined;
  const tail = tool === "connect" ? node : !nodeAt(pixel, 0) && handleAt(pixel, slack);
  if (tail) return connecting(tail, slack);
  if (event.shiftKey && !part) return enclosing(pixel);
  if (event.shiftKey && part) {
    select(selection.has(part.key) ? [...selection].filter((key) => key !== part.key) : [...selection, part.key]);
    return {};
  }
  if (!node) return { ...panning, click: () => select(part ? [part.key] : []) };
  if (!selection.has(node.key)) select([node.key]);
  return moving(node, pixel);
}

/** @param {PointerEvent} event */
function onPointerDown(event) {
  if (event.button > 1) return;
  event.preventDefault();
  commitForm();
  board.focus({ preventScroll: true });
  board.setPointerCapture(event.pointerId);
  const pixel = (pointer.at = eventPixel(event));
  fingers.set(event.pointerId, pixel);
  if (fingers.size > 1) abandonGesture();
  else press = { gesture: chooseGesture(event, pixel), start: pixel, dragging: false };
  refresh();
}

/** @param {PointerEvent} event */
function onPointerMove(event) {
  const pixel = (pointer.at = eventPixel(event));
  const last = fingers.get(event.pointerId);
  const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
  if (last && other) {
    pan((pixel.x - last.x) / 2, (pixel.y - last.y) / 2);
    zoom(distance(pixel, other) / (distance(last, other) || 1), between(pixel, other, 0.5));
  } else if (last && press) {
    if (!press.dragging && distance(pixel, press.start) < slackOf(event) / 2) return;
    press.dragging = true;
    press.gesture.drag?.(pixel, last);
    if (!slideTimer) redraw();
  } else if (!slideTimer && hover(pixel, slackOf(event))) {
    redraw();
  }
  if (last) fingers.set(event.pointerId, pixel);
}

/** Returns whether the picture changes. @param {Point} pixel @param {number} slack */
function hover(pixel, slack) {
  const before = pointer.hovered?.key;
  const onHandle = handleAt(pixel, slack);
  pointer.hovered = nodeAt(pixel, 0) ?? onHandle ?? partAt(pixel, slack);
  pointer.target = pointer.from && nodeAt(pixel, slack, pointer.from);
  board.style.cursor = tool !== "select" || onHandle || pointer.from ? "crosshair" : pointer.hovered ? "pointer" : "grab";
  return pointer.hovered?.key !== before || pointer.from || placing();
}

/** @param {PointerEvent} event */
function onPointerUp(event) {
  const [pixel, ended, kind] = [eventPixel(event), press, placing()];
  const pressedHere = fingers.delete(event.pointerId);
  press = undefined;
  if (event.type === "pointercancel") abandonGesture();
  else if (ended) (ended.dragging ? ended.gesture.drop : ended.gesture.click)?.(pixel);
  else if (!pressedHere && kind && event.button === 0) placeNode(kind, pixel, true); // dragged off the toolbar
  refresh();
}

/** @param {MouseEvent} event */
function onDoubleClick(event) {
  const pixel = eventPixel(event);
  if (partAt(pixel, 8)) focusForm();
  else if (tool === "select") placeNode("junction", pixel, true);
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1); // Ctrl marks a touchpad's pinch
  zoom(Math.exp(-clamp(pixels, -200, 200) / 600), eventPixel(event));
}

/** @param {number} right @param {number} down */
function nudge(right, down) {
  const nodes = selectedParts().filter(isNode);
  if (nodes.length) moveNodes(shifted(nodes, 10 * right, 10 * down));
  else pan(-50 * right, -50 * down);
}

/** @type {Record<string, () => void>} */
const SHORTCUTS = {
  v: () => useTool("select"),
  c: () => useTool("connect"),
  s: () => placeNode("source", freePixel(), false),
  j: () => placeNode("junction", freePixel(), false),
  t: () => placeNode("store", freePixel(), false),
  k: () => placeNode("sink", freePixel(), false),
  f: fit,
  "+": () => zoom(1.3),
  "=": () => zoom(1.3),
  "-": () => zoom(1 / 1.3),
  delete: deleteSelection,
  backspace: deleteSelection,
  f2: focusForm,
  escape: () => (tool === "select" && !pointer.from && !press ? select([]) : useTool("select")),
  arrowleft: () => nudge(-1, 0),
  arrowright: () => nudge(1, 0),
  arrowup: () => nudge(0, -1),
  arrowdown: () => nudge(0, 1),
};

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  const [key, origin] = [event.key?.toLowerCase(), event.composedPath()[0]];
  const inField = origin instanceof HTMLInputElement || origin instanceof HTMLSelectElement;
  let action;
  if (event.ctrlKey || event.metaKey) {
    if (key === "z" || key === "y") action = form.fields.some((field) => field.dirty) ? undefined : () => travel(key === "y" || event.shiftKey ? "redo" : "undo");
    if (key === "a" && !inField) action = () => select(scene.nodes.map((node) => node.key));
  } else if (!inField && !event.altKey) {
    action = key === "enter" && origin === board ? focusForm : SHORTCUTS[key];
  }
  event.stopPropagation(); // Streamlit has single-key shortcuts of its own
  if (!action) return;
  event.preventDefault();
  board.focus({ preventScroll: true });
  action();
}

board.addEventListener("pointerdown", onPointerDown);
board.addEventListener("pointermove", onPointerMove);
board.addEventListener("pointerup", onPointerUp);
board.addEventListener("pointercancel", onPointerUp);
board.addEventListener("dblclick", onDoubleClick);
board.addEventListener("wheel", onWheel, { passive: false });
board.addEventListener("pointerleave", () => {
  pointer.at = pointer.hovered = undefined;
  redraw();
});
