// Between the network's own coordinates (y up, any unit) and pixels on the canvas.

const camera = { width: 0, height: 0, x: 0, y: 0, scale: 1, stretch: 1, fitted: 1, untouched: true };

/** @param {Point} place @returns {Point} */
function toScreen({ x, y }) {
  return {
    x: camera.width / 2 + (x - camera.x) * camera.scale * camera.stretch,
    y: camera.height / 2 - (y - camera.y) * camera.scale,
  };
}

/** @param {Point} pixel @returns {Point} */
function toExactPlace({ x, y }) {
  return {
    x: camera.x + (x - camera.width / 2) / camera.scale / camera.stretch,
    y: camera.y - (y - camera.height / 2) / camera.scale,
  };
}

/** With no more decimals than a pixel is worth. @param {Point} pixel @returns {Point} */
function toPlace(pixel) {
  const { x, y } = toExactPlace(pixel);
  const decimals = clamp(Math.ceil(Math.log10(camera.scale)), 0, 100);
  return { x: Number(x.toFixed(decimals)), y: Number(y.toFixed(decimals)) };
}

/** @param {Point} pixel @param {number} [margin] */
function inView({ x, y }, margin = 0) {
  return x >= -margin && y >= -margin && x <= camera.width + margin && y <= camera.height + margin;
}

/** @param {Point} a @param {Point} b */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** @param {Point} a @param {Point} b @param {number} share @returns {Point} */
function between(a, b, share) {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

function viewCentre() {
  return { x: camera.width / 2, y: camera.height / 2 };
}

/** @param {number} right @param {number} down */
function pan(right, down) {
  const centre = viewCentre();
  Object.assign(camera, toExactPlace({ x: centre.x - right, y: centre.y - down }), { untouched: false });
  follow();
}

/** @param {number} factor @param {Point} [pivot] the pixel that stays put */
function zoom(factor, pivot = viewCentre()) {
  const place = toExactPlace(pivot);
  camera.scale = clamp(camera.scale * factor, camera.fitted / 20, camera.fitted * 2000);
  const moved = toScreen(place);
  pan(pivot.x - moved.x, pivot.y - moved.y);
}

function fit() {
  const [xs, ys] = [scene.nodes.map((node) => node.x), scene.nodes.map((node) => node.y)];
  // An empty canvas starts far from anything that could be taken for longitude and latitude.
  if (!xs.length) [xs[0], ys[0]] = [1000, 1000];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const across = Math.max(40, camera.width - 150) / ((right - left) * snapshot.stretch);
  const scale = Math.min(across, Math.max(40, camera.height - 130) / (top - bottom));
  camera.scale = camera.fitted = Number.isFinite(scale) ? scale : 1;
  Object.assign(camera, { x: (left + right) / 2, y: (bottom + top) / 2, stretch: snapshot.stretch, untouched: true });
  redraw();
}

/** After an undo, a tidy or another network, bring the new picture into view. @param {Scene} before */
function keepInView(before) {
  const known = new Set(before.nodes.map(({ x, y }) => `${x} ${y}`));
  const fresh = scene.nodes.filter(({ x, y }) => !known.has(`${x} ${y}`));
  const replaced = fresh.length > 1 && fresh.length > scene.nodes.length / 2;
  const emptied = before.nodes.length && !scene.nodes.length;
  if (replaced || emptied || fresh.some((node) => !inView(toScreen(node)))) fit();
}

/** @param {Part} part */
function reveal(part) {
  const [tail, head] = isNode(part) ? [part, part] : [scene.named.get(part.from), scene.named.get(part.to)];
  if (!tail || !head) return;
  const pixel = toScreen(between(tail, head, 0.5));
  if (!inView(pixel, -30)) pan(camera.width / 2 - pixel.x, camera.height / 2 - pixel.y);
}
