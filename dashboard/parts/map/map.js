// A Plotly figure in Web Mercator's metres that keeps its zoom and position when the figure changes.

/**
 * @typedef {object} MapData What show_map sends.
 * @property {string} key
 * @property {string} figure
 * @property {string} digest
 * @property {number} height
 * @property {string} description
 * @property {TileServer | null} tiles
 * @property {Marking | null} marking
 */

const CLIENT = crypto.getRandomValues(new Uint32Array(2)).join("-");
const BASE_MAP_KEY = "stowflow.base-map";
const LONGEST_BAR = 110; // pixels
const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };

/** @type {Map<string, MapView>} They outlive a change of screen, and so does their zoom. */
const views = new Map();
let lastPick = 0;
let baseMapHost = "";
try {
  baseMapHost = sessionStorage.getItem(BASE_MAP_KEY) ?? "";
} catch {
  // A browser that keeps nothing starts with the base map off.
}

/** @returns {any} */
function plotly() {
  return /** @type {any} */ (window).Plotly;
}

/** @param {any} layout @returns {Extent} */
function extentOf({ xaxis, yaxis }) {
  return { left: xaxis.range[0], right: xaxis.range[1], bottom: yaxis.range[0], top: yaxis.range[1] };
}

/** Whether two figures open on different places, and not on the same one a little differently. @param {Extent} a @param {Extent} b */
function elsewhere(a, b) {
  const [height, other] = [a.top - a.bottom, b.top - b.bottom];
  const apart = Math.hypot(a.left + a.right - b.left - b.right, a.bottom + a.top - b.bottom - b.top) / 2;
  return apart > Math.max(height, other) / 2 || height > 3 * other || other > 3 * height;
}

/** A round length at the left foot of the view. @param {any} layout @param {Extent} extent @param {number} width */
function placeScaleBar(layout, extent, width) {
  const pixel = (extent.right - extent.left) / width;
  const shrink = 1 / Math.cosh((extent.bottom + extent.top) / 2 / EARTH_RADIUS); // the cosine of the latitude
  const most = LONGEST_BAR * pixel * shrink;
  const metres = Math.max(...[1, 2, 5].map((step) => step * 10 ** Math.floor(Math.log10(most / step))));
  const start = extent.left + 10 * pixel;
  const named = (/** @type {any[] | undefined} */ items) => items?.find(({ name }) => name === "scale") ?? {};
  Object.assign(named(layout.shapes), { x0: start, x1: start + metres / shrink });
  const text = metres >= 1000 ? `${(metres / 1000).toLocaleString("en-GB")} km` : `${Number(metres.toPrecision(1))} m`;
  Object.assign(named(layout.annotations), { x: start, text });
}

class MapView {
  /** @param {MapData} data */
  constructor(data) {
    this.data = data;
    /** @type {(name: string, value: object) => void} */
    this.sendState = () => {};
    /** @type {{number: number}[]} Sent again until the server has taken them, so that quick clicks all count. */
    this.picks = [];
    /** @type {Extent | null} What the figure itself opens on. */
    this.home = null;
    /** @type {Extent | null} What is on show. */
    this.extent = null;
    this.moved = false;
    this.drawn = "";
    this.place = data.marking?.place;
    this.focused = 0;
    this.tiles = new Tiles(() => this.describeTiles());
    this.sketch = new Sketch((pick) => {
      this.picks.push({ ...pick, number: ++lastPick });
      this.element.ariaBusy = "true";
      this.sendState("picks", { client: CLIENT, picks: [...this.picks] });
    });
    /** @type {any} */
    this.plot = html("div", { class: "plot", role: "img" });
    this.baseMap = html("input", { type: "checkbox" });
    this.baseMap.addEventListener("change", () => this.switchBaseMap());
    this.tileWords = html("span");
    this.tileSwitch = html("label", {}, this.baseMap, this.tileWords);
    const named = (/** @type {string} */ name) => ({ title: name, "aria-label": name });
    const zoom = [button(named("Zoom in"), () => this.zoom(0.5), "+"), button(named("Zoom out"), () => this.zoom(2), "−")];
    const buttons = html("div", { class: "zoom" }, ...zoom, button(named("Fit the map"), () => this.show(this.home, false), "Fit"));
    this.paper = html("div", { class: "paper" }, this.tiles.element, this.plot, this.sketch.element, buttons);
    this.element = html("div", { class: "stowflow-map" }, this.paper, this.tileSwitch);
    this.plot.addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => this.sketch.pressed(event), true);
    this.plot.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => this.sketch.hovered(event), true);
    addEventListener("keydown", (event) => this.element.isConnected && this.sketch.keyed(event), true);
    new ResizeObserver(() => this.draw()).observe(this.paper);
  }

  /** @param {MapData} data */
  receive(data) {
    const { marking } = (this.data = data);
    if (marking?.place !== this.place) [this.place, this.extent, this.picks] = [marking?.place, null, []];
    if (marking?.client === CLIENT) this.picks = this.picks.filter(({ number }) => number > marking.done);
    this.element.ariaBusy = String(this.picks.length > 0);
    this.element.dataset.pick = marking?.pick ?? "";
    this.paper.style.height = `${data.height}px`;
    this.plot.ariaLabel = data.description;
    this.sketch.use(marking, this.picks.length > 0);
    this.describeTiles();
    this.draw();
  }

  async draw() {
    const { digest, marking } = this.data;
    const width = this.paper.clientWidth;
    if (!width) return;
    if (!plotly()) return void setTimeout(() => this.draw(), 50);
    const { color, fontFamily, backgroundColor } = getComputedStyle(this.baseMap);
    const dragmode = marking?.pick === "outline" ? false : "pan";
    const wanted = [digest, width, color].join();
    if (wanted !== this.drawn) {
      this.drawn = wanted;
      const { data, layout, frames } = JSON.parse(this.data.figure);
      const [before, home] = [this.home, extentOf(layout)];
      const follows = !marking && (!this.moved || (before && elsewhere(before, home)));
      const first = !this.plot.on;
      this.home = home;
      if (follows || !this.extent) [this.extent, this.moved] = [home, false];
      this.element.classList.toggle("dark", Number(color.match(/\d+/)) > 128);
      const font = { ...layout.font, color, family: fontFamily };
      const hoverlabel = { ...layout.hoverlabel, bgcolor: backgroundColor, font: { color } };
      Object.assign(layout, { width, font, hoverlabel, dragmode, paper_bgcolor: "rgba(0, 0, 0, 0)" });
      this.frame(layout, this.extent);
      // Elsewhere the wheel must scroll the page, past a map that is as wide as it.
      const config = { ...CONFIG, scrollZoom: Boolean(marking) };
      await plotly().react(this.plot, { data, layout, frames: frames ?? [], config });
      if (first) this.listen();
    } else if (this.plot.layout && this.plot.layout.dragmode !== dragmode) {
      await plotly().relayout(this.plot, { dragmode });
    }
    if (marking?.focus && marking.focus.number !== this.focused && this.plot.layout) {
      this.focused = marking.focus.number;
      await this.show(marking.focus.extent, true);
    }
    this.settle();
  }

  /** Makes a layout show all of an extent, in true proportions. @param {any} layout @param {Extent} extent */
  frame(layout, extent) {
    const { l, r, t, b } = layout.margin;
    const [width, height] = [layout.width - l - r, layout.height - t - b];
    const pixel = Math.max((extent.right - extent.left) / width, (extent.top - extent.bottom) / height);
    const around = (/** @type {number} */ sum, /** @type {number} */ pixels) => [(sum - pixel * pixels) / 2, (sum + pixel * pixels) / 2];
    layout.xaxis.range = around(extent.left + extent.right, width);
    layout.yaxis.range = around(extent.bottom + extent.top, height);
    placeScaleBar(layout, extentOf(layout), width);
  }

  listen() {
    this.plot.on("plotly_relayouting", (/** @type {Record<string, number>} */ change) => {
      const [left, right, bottom, top] = ["xaxis.range[0]", "xaxis.range[1]", "yaxis.range[0]", "yaxis.range[1]"].map((name) => change[name]);
      if (Number.isFinite(left + right + bottom + top)) this.layOver({ left, right, bottom, top });
    });
    this.plot.on("plotly_relayout", (/** @type {Record<string, number>} */ change) => {
      if (!("xaxis.range[0]" in change)) return;
      this.moved = true;
      const layout = this.plot.layout;
      const bar = structuredClone({ shapes: layout.shapes ?? [], annotations: layout.annotations ?? [] });
      placeScaleBar(bar, extentOf(layout), this.plotArea().width);
      // One value at a time: given whole lists, Plotly would draw every street again.
      const [shape, words] = [bar.shapes, bar.annotations].map((items) => items.findIndex((/** @type {any} */ item) => item.name === "scale"));
      if (shape >= 0 && words >= 0) {
        const [{ x0, x1 }, { x, text }] = [bar.shapes[shape], bar.annotations[words]];
        plotly().relayout(this.plot, { [`shapes[${shape}].x0`]: x0, [`shapes[${shape}].x1`]: x1, [`annotations[${words}].x`]: x, [`annotations[${words}].text`]: text });
      }
      this.settle();
    });
  }

  /** @param {Extent | null} extent @param {boolean} moved */
  async show(extent, moved) {
    if (!extent || !this.plot.layout) return;
    const layout = structuredClone(this.plot.layout);
    this.frame(layout, extent);
    const { left, right, bottom, top } = extentOf(layout);
    await plotly().relayout(this.plot, { "xaxis.range[0]": left, "xaxis.range[1]": right, "yaxis.range[0]": bottom, "yaxis.range[1]": top });
    this.moved = moved;
  }

  /** @param {number} factor */
  zoom(factor) {
    if (!this.extent) return;
    const { left, right, bottom, top } = this.extent;
    const [across, up] = [((right - left) * (1 - factor)) / 2, ((top - bottom) * (1 - factor)) / 2];
    this.show({ left: left + across, right: right - across, bottom: bottom + up, top: top - up }, true);
  }

  /** The part of the figure that is map: a legend or a slider may have taken more than its margin. */
  plotArea() {
    const [area, paper] = [this.plot.querySelector(".nsewdrag") ?? this.paper, this.paper].map((one) => one.getBoundingClientRect());
    return { left: area.left - paper.left, top: area.top - paper.top, width: area.width, height: area.height };
  }

  /** Once the view has come to rest. */
  settle() {
    if (!this.plot.layout || !this.element.isConnected) return;
    const extent = (this.extent = extentOf(this.plot.layout));
    const { tiles } = this.data;
    if (tiles && tiles.host === baseMapHost) this.tiles.fetch(tiles, extent, this.plotArea().width);
    else this.tiles.clear();
    this.layOver(extent);
    this.describeTiles();
  }

  /** @param {Extent} extent */
  layOver(extent) {
    const { left, top, width, height } = this.plotArea();
    for (const layer of [this.tiles.element, this.sketch.element]) {
      layer.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
    }
    this.tiles.place(extent, width);
    this.sketch.extent = extent;
    this.sketch.draw();
  }

  /** Consent is to one server, for this tab. */
  switchBaseMap() {
    baseMapHost = this.baseMap.checked ? (this.data.tiles?.host ?? "") : "";
    try {
      sessionStorage.setItem(BASE_MAP_KEY, baseMapHost);
    } catch {
      // It then holds until the page is loaded again.
    }
    for (const view of views.values()) view.settle();
  }

  describeTiles() {
    const { tiles } = this.data;
    this.tileSwitch.hidden = !tiles;
    if (!tiles) return;
    this.baseMap.checked = tiles.host === baseMapHost;
    let words = `Base map (asks ${tiles.host} for pictures of this area)`;
    if (this.baseMap.checked) words = [`Base map from ${tiles.host}`, tiles.credit].filter(Boolean).join(" · ");
    this.tileWords.textContent = this.tiles.failing ? `Base map: ${tiles.host} gave no pictures. All else works without them.` : words;
  }
}

/** @param {{data: MapData, parentElement: HTMLElement, setStateValue: (name: string, value: object) => void}} component */
function mount({ data, parentElement, setStateValue }) {
  const view = views.get(data.key) ?? new MapView(data);
  views.set(data.key, view);
  view.sendState = setStateValue;
  if (view.element.parentNode !== parentElement) parentElement.append(view.element);
  view.receive(data);
}
