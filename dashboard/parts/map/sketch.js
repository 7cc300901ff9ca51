// What lies over the map while it is being marked: the highlight, and the outline that the user is drawing.

/**
 * @typedef {[number, number]} Spot In Web Mercator's metres.
 * @typedef {object} Marking
 * @property {"point" | "outline"} pick What the mouse does.
 * @property {string} place Another value means another town, whose view starts afresh.
 * @property {Spot[][]} highlight Lines. One of a single point is a ring.
 * @property {{number: number, extent: Extent} | null} focus Shown once for each number.
 * @property {string} client
 * @property {number} done The last pick of that client which the server has taken.
 */

const DRAG_PIXELS = 6; // a press that moves less is a click
const CLOSING_PIXELS = 10;

class Sketch {
  /** @param {(pick: object) => void} send */
  constructor(send) {
    this.send = send;
    this.paths = { highlight: svg("path", { class: "highlight" }), outline: svg("path", { class: "outline" }), corners: svg("path", { class: "corners" }) };
    this.element = svg("svg", { class: "sketch" }, ...Object.values(this.paths));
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

  /** @param {Marking | null} marking */
  use(marking) {
    if (marking?.pick !== "outline") this.corners = [];
    this.marking = marking;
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
    this.send({ outline: this.corners });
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
    this.paths.outline.setAttribute("d", open ? `${line([...this.corners, this.cursor ?? this.corners[0]])}Z` : "");
    this.paths.corners.setAttribute("d", open ? ring(this.corners[0], 5) : "");
  }
}
