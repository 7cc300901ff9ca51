// What lies over the map while it is being marked: the highlight, and the outline that the user is drawing.

/**
 * @typedef {[number, number]} Spot In Web Mercator's metres.
 * @typedef {object} Marking
 * @property {"point" | "outline"} pick What the mouse does.
 * @property {string} place Another value means another town, whose view starts afresh.
 * @property {Spot[][]} highlight Lines. One of a single point is a ring.
 * @property {Spot[][]} corners The rings of an outline that can be reshaped.
 * @property {{number: number, extent: Extent} | null} focus Shown once for each number.
 * @property {string} client
 * @property {number} done The last pick of that client which the server has taken.
 */

const DRAG_PIXELS = 6; // a press that moves less is a click
const CLOSING_PIXELS = 10;
const LEAST_SIDE_PIXELS = 28; // a shorter side has no room for a handle at its middle
const STRAY_PIXELS = 2; // how far a drawn line may be straightened

/** Douglas and Peucker's way, so that a drawn outline has few enough corners to drag. @param {Spot[]} spots @param {number} most @returns {Spot[]} */
function straightened(spots, most) {
  const [[x1, y1], [x2, y2]] = [spots[0], spots[spots.length - 1]];
  const away = spots.map(([x, y]) => {
    const share = clamp(((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1), 0, 1);
    return Math.hypot(x - x1 - share * (x2 - x1), y - y1 - share * (y2 - y1));
  });
  const worst = away.indexOf(Math.max(...away));
  if (away[worst] <= most) return [spots[0], spots[spots.length - 1]];
  return [...straightened(spots.slice(0, worst + 1), most), ...straightened(spots.slice(worst), most).slice(1)];
}

class Sketch {
  /** @param {(pick: object) => void} send */
  constructor(send) {
    this.send = send;
    this.paths = { highlight: svg("path", { class: "highlight" }), outline: svg("path", { class: "outline" }), corners: svg("path", { class: "corners" }) };
    this.handles = svg("path", { class: "handles" });
    this.handles.addEventListener("pointerdown", (event) => this.grabbed(event));
    this.element = svg("svg", { class: "sketch" }, ...Object.values(this.paths), this.handles);
    /** @type {Spot[][]} The outline that is being reshaped, ahead of the server. */
    this.rings = [];
    this.reshaping = false;
    /** @type {Marking | null} */
    this.marking = null;
    /** @type {Extent} */
    this.extent = { left: 0, right: 1, bottom: 0, top: 1 };
    /** @type {Spot[]} */
    this.corners = [];
    /** @type {Spot | null} */
    this.cursor = null;
    /** @type {{x: number, y: number, dragged: boolean} | null} */
    this.press = null;
  }

  get metresPerPixel() {
    return (this.extent.right - this.extent.left) / this.element.getBoundingClientRect().width;
  }

  /** @param {{clientX: number, clientY: number}} event @returns {Spot} */
  spot({ clientX, clientY }) {
    const [box, size] = [this.element.getBoundingClientRect(), this.metresPerPixel];
    return [this.extent.left + (clientX - box.left) * size, this.extent.top - (clientY - box.top) * size];
  }

  /** @param {Spot} first @param {Spot} second */
  pixelsBetween(first, second) {
    return Math.hypot(first[0] - second[0], first[1] - second[1]) / this.metresPerPixel;
  }

  /** @param {Marking | null} marking @param {boolean} busy whether the server has picks to take yet */
  use(marking, busy) {
    if (marking?.pick !== "outline") this.corners = [];
    if (!busy && !this.reshaping) this.rings = structuredClone(marking?.corners ?? []);
    this.marking = marking;
  }

  /** Each corner, and the middle of each side, where a drag adds one. */
  get grips() {
    return this.rings.flatMap((ring) =>
      ring.flatMap((spot, at) => {
        const next = ring[(at + 1) % ring.length];
        const middle = { ring, at: at + 1, adds: true, spot: /** @type {Spot} */ ([(spot[0] + next[0]) / 2, (spot[1] + next[1]) / 2]) };
        return [{ ring, at, adds: false, spot }, ...(this.pixelsBetween(spot, next) < LEAST_SIDE_PIXELS ? [] : [middle])];
      }),
    );
  }

  /** @param {PointerEvent} event */
  grabbed(event) {
    if (event.button || !event.isPrimary) return;
    const start = this.spot(event);
    const [{ ring, at, adds }] = this.grips.sort((a, b) => this.pixelsBetween(a.spot, start) - this.pixelsBetween(b.spot, start));
    const listening = new AbortController();
    const move = (/** @type {PointerEvent} */ moved) => {
      if (!this.reshaping && this.pixelsBetween(this.spot(moved), start) < DRAG_PIXELS / 2) return;
      ring.splice(at, adds && !this.reshaping ? 0 : 1, this.spot(moved));
      this.reshaping = true;
      this.draw();
    };
    const end = () => {
      listening.abort();
      if (this.reshaping) this.send({ corners: structuredClone(this.rings) });
      this.reshaping = false;
    };
    event.preventDefault();
    addEventListener("pointermove", move, { signal: listening.signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, end, { signal: listening.signal });
  }

  /** @param {PointerEvent} event */
  pressed(event) {
    const [x, y] = this.spot(event);
    const within = x > this.extent.left && x < this.extent.right && y > this.extent.bottom && y < this.extent.top;
    if (!this.marking || event.button || !event.isPrimary || !within) return;
    const press = (this.press = { x: event.clientX, y: event.clientY, dragged: false });
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    // On the window, because Plotly covers the page while it pans.
    addEventListener("pointermove", (move) => this.dragged(press, move), options);
    for (const type of ["pointerup", "pointercancel"]) {
      const end = () => {
        listening.abort();
        this.press = null;
        if (type === "pointerup") this.released([x, y], press.dragged);
      };
      addEventListener(type, end, options);
    }
  }

  /** @param {{x: number, y: number, dragged: boolean}} press @param {PointerEvent} event */
  dragged(press, event) {
    const first = !press.dragged;
    press.dragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_PIXELS;
    if (!press.dragged || this.marking?.pick !== "outline") return;
    if (first) this.corners.push(this.spot({ clientX: press.x, clientY: press.y }));
    const here = (this.cursor = this.spot(event));
    if (this.pixelsBetween(here, this.corners.at(-1) ?? here) > DRAG_PIXELS) this.corners.push(here);
    this.draw();
  }

  /** @param {Spot} start @param {boolean} dragged */
  released(start, dragged) {
    if (this.marking?.pick === "point") {
      if (!dragged) this.send({ point: start, pixel: this.metresPerPixel });
      return;
    }
    // The second click of a double click lands on the last corner.
    const ends = [...this.corners.slice(0, 1), ...this.corners.slice(-1)];
    if (dragged || ends.some((end) => this.pixelsBetween(end, start) < CLOSING_PIXELS)) this.finish();
    else this.corners.push(start);
    this.draw();
  }

  finish() {
    if (this.corners.length < 3) return;
    const fewer = straightened(this.corners, STRAY_PIXELS * this.metresPerPixel);
    this.send({ outline: fewer.length < 3 ? this.corners : fewer });
    this.corners = [];
  }

  /** @param {PointerEvent} event */
  hovered(event) {
    this.cursor = this.spot(event);
    if (this.corners.length && !this.press) this.draw();
  }

  /** @param {KeyboardEvent} event */
  keyed(event) {
    if (!this.corners.length || event.target instanceof HTMLInputElement) return;
    if (event.key === "Enter") this.finish();
    else if (event.key === "Escape") this.corners = [];
    else if (event.key === "Backspace") this.corners.pop();
    else return;
    event.preventDefault();
    this.draw();
  }

  draw() {
    const size = this.metresPerPixel;
    const at = (/** @type {Spot} */ [x, y]) => `${((x - this.extent.left) / size).toFixed(1)} ${((this.extent.top - y) / size).toFixed(1)}`;
    const ring = (/** @type {Spot} */ spot, /** @type {number} */ r) => `M${at(spot)}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
    const line = (/** @type {Spot[]} */ spots) => (spots.length === 1 ? ring(spots[0], 11) : `M${spots.map(at).join("L")}`);
    const drawn = Number.isFinite(size) && this.marking;
    this.paths.highlight.setAttribute("d", drawn ? drawn.highlight.map(line).join("") : "");
    const open = drawn && this.corners.length > 0;
    const outlines = open ? [[...this.corners, this.cursor ?? this.corners[0]]] : drawn ? this.rings : [];
    this.paths.outline.setAttribute("d", outlines.map((spots) => `${line(spots)}Z`).join(""));
    this.handles.setAttribute("d", drawn ? this.grips.map(({ spot, adds }) => ring(spot, adds ? 4 : 7)).join("") : "");
    this.paths.corners.setAttribute("d", open ? ring(this.corners[0], 5) : "");
  }
}
