// The base map: plain images under the figure, so that a server which fails costs nothing but its picture.

/**
 * @typedef {{left: number, right: number, bottom: number, top: number}} Extent In Web Mercator's metres.
 * @typedef {{address: string, host: string, credit: string}} TileServer
 */

const EARTH_RADIUS = 6378137;
const WORLD = 2 * Math.PI * EARTH_RADIUS;
const TILE_PIXELS = 256;
const CLOSEST_ZOOM = 19;
const MOST_TILES = 120;

class Tiles {
  /** @param {() => void} onChange called when a tile has come or failed */
  constructor(onChange) {
    this.element = html("div", { class: "tiles" });
    this.onChange = onChange;
    /** @type {Map<string, HTMLImageElement>} By "zoom/column/row". */
    this.images = new Map();
  }

  get failing() {
    return this.images.size > 0 && [...this.images.values()].every((image) => image.hidden);
  }

  clear() {
    this.images.clear();
    this.element.replaceChildren();
  }

  /** Asks for the tiles in view, and drops the others. @param {TileServer} server @param {Extent} extent @param {number} width */
  fetch(server, extent, width) {
    const ideal = Math.log2((WORLD * width) / TILE_PIXELS / (extent.right - extent.left));
    const zoom = clamp(Math.round(ideal), 0, CLOSEST_ZOOM);
    const index = (/** @type {number} */ metres) => clamp(Math.floor((metres / WORLD + 0.5) * 2 ** zoom), 0, 2 ** zoom - 1);
    const wanted = new Set();
    for (let column = index(extent.left); column <= index(extent.right); column++) {
      for (let row = index(-extent.top); row <= index(-extent.bottom) && wanted.size < MOST_TILES; row++) {
        const name = `${zoom}/${column}/${row}`;
        wanted.add(name);
        if (this.images.has(name)) continue;
        const image = Object.assign(new Image(), { alt: "", draggable: false, referrerPolicy: "origin" });
        image.onload = this.onChange;
        image.onerror = () => {
          image.hidden = true;
          this.onChange();
        };
        image.src = server.address.replace("{z}", `${zoom}`).replace("{x}", `${column}`).replace("{y}", `${row}`);
        this.images.set(name, image);
        this.element.append(image);
      }
    }
    for (const [name, image] of this.images) {
      if (wanted.has(name)) continue;
      this.images.delete(name);
      image.remove();
    }
  }

  /** @param {Extent} extent @param {number} width */
  place(extent, width) {
    const pixels = width / (extent.right - extent.left);
    for (const [name, image] of this.images) {
      const [zoom, column, row] = name.split("/").map(Number);
      const side = WORLD / 2 ** zoom;
      // Whole pixels at both edges, or seams would show between tiles.
      const x = (/** @type {number} */ i) => Math.round((i * side - WORLD / 2 - extent.left) * pixels);
      const y = (/** @type {number} */ i) => Math.round((extent.top - WORLD / 2 + i * side) * pixels);
      image.style.cssText = `left: ${x(column)}px; top: ${y(row)}px; width: ${x(column + 1) - x(column)}px; height: ${y(row + 1) - y(row)}px`;
    }
  }
}
