// Asks for a capacity or another upper bound in plain words, and plots it. The server works out the values.

/** @typedef {{kind: string, boxes: string[]}} TypedBound */

/** @type {Record<string, {name: string, boxes: string[], note?: string, around: (middle: number) => number[]}>} */
const BOUND_KINDS = {
  none: { name: "None", boxes: [], around: () => [] },
  fixed: { name: "A known amount", boxes: ["Amount"], around: (middle) => [middle] },
  zigzag: {
    name: "Lowest, middle, highest (zigzag)",
    boxes: ["Lowest", "Middle", "Highest"],
    note: "Middle: as likely above as below.",
    around: (middle) => [0.7 * middle, middle, 1.3 * middle],
  },
  linear: { name: "Lowest and highest (linear)", boxes: ["Lowest", "Highest"], around: (middle) => [0.7 * middle, 1.3 * middle] },
  normal: {
    name: "Middle and spread (normal)",
    boxes: ["Middle (e)", "Spread (σ)"],
    note: "Middle: as likely above as below. Spread: how far off it typically is.",
    around: (middle) => [middle, 0.2 * middle],
  },
  lognormal: {
    name: "Could be far higher (lognormal)",
    boxes: ["Logarithm of middle (e)", "Spread (σ)"],
    note: "For a middle of 500, write its natural logarithm, 6.21. A spread of 0.2 is about 20%.",
    around: (middle) => [Math.log(middle), 0.2],
  },
  expert: {
    name: "An expert's points",
    boxes: ["Amount", "Belief (%)"],
    note: "Each point says how strongly you believe that it is no more than this amount.",
    around: (middle) => [0.7 * middle, 10, middle, 50, 1.3 * middle, 90],
  },
  unlimited: { name: "Unlimited", boxes: [], around: () => [] },
};

/** @param {number} value @param {number} digits */
function significant(value, digits) {
  return String(Number(value.toPrecision(digits)));
}

/** From the network file's spelling, which the server always writes the same way. @param {number | string} written @returns {TypedBound} */
function readBound(written) {
  if (typeof written === "number") return { kind: "fixed", boxes: [String(written)] };
  const [letter, ...boxes] = written.split(/[(),: ]+/).filter(Boolean);
  const kind = Object.keys(snapshot.letters).find((name) => snapshot.letters[name] === letter) ?? written;
  return { kind, boxes: boxes.map((text, i) => (kind === "expert" && i % 2 ? significant(100 * Number(text), 15) : text)) };
}

/** A value to build the next kind of estimate around. @param {TypedBound} bound */
function middleOf({ kind, boxes }) {
  const values = boxes.map(Number).filter((_, i) => kind !== "expert" || i % 2 === 0);
  let middle = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  if (kind === "normal") middle = values[0];
  if (kind === "lognormal") middle = Number(significant(Math.exp(values[0]), 3));
  return middle > 0 && Number.isFinite(middle) ? middle : snapshot.newCapacity;
}

/** @param {string} label @param {string} meaning @param {"none" | "unlimited"} [absent] what a record without this field means @returns {Control} */
function boundControl(label, meaning, absent = "unlimited") {
  const kinds = Object.entries(BOUND_KINDS).filter(([kind]) => kind !== "none" || absent === "none");
  const list = html("select", { "aria-label": label }, ...kinds.map(([kind, { name }]) => new Option(name, kind)));
  const [grid, note, plot] = [html("div", { class: "boxes" }), html("p", { class: "note" }), html("div", { class: "plot" })];
  const heading = html("label", {}, html("span", {}, html("strong", {}, label), ` ${meaning}`), list);
  let kind = "";
  const inputs = () => [...grid.querySelectorAll("input")];
  const current = () => ({ kind, boxes: inputs().map((input) => input.value) });

  /** @param {TypedBound} bound */
  function write(bound) {
    const { boxes: names, note: text } = BOUND_KINDS[bound.kind];
    if (bound.kind !== kind || bound.boxes.length !== inputs().length) {
      grid.style.setProperty("--columns", String(names.length));
      grid.replaceChildren(
        ...bound.boxes.map((_, i) => {
          const name = names[i % names.length];
          const point = bound.kind === "expert" ? ` of point ${(i >> 1) + 1}` : "";
          const input = textInput({ inputmode: "decimal", "aria-label": `${label}: ${name}${point}` });
          return i < names.length ? labelledInput(name, input) : input;
        }),
      );
    }
    kind = list.value = bound.kind;
    inputs().forEach((input, i) => input.value !== bound.boxes[i] && (input.value = bound.boxes[i]));
    setText(note, text ?? "");
    points.hidden = kind !== "expert";
    fewer.disabled = bound.boxes.length <= 4;
  }

  const more = button({}, () => {
    write({ kind, boxes: [...current().boxes, "", ""] });
    inputs().at(-2)?.focus();
  }, "Add a point");
  const fewer = button({}, () => {
    write({ kind, boxes: current().boxes.slice(0, -2) });
    for (const type of ["input", "change"]) grid.dispatchEvent(new Event(type, { bubbles: true }));
  }, "Remove the last");
  const points = html("div", { class: "row" }, more, fewer);
  list.addEventListener("input", () => {
    const values = BOUND_KINDS[list.value].around(middleOf(current()));
    write({ kind: list.value, boxes: values.map((value) => significant(value, list.value === "lognormal" ? 4 : 10)) });
  });

  return {
    element: html("div", { class: "bound" }, heading, grid, points, note, plot),
    read: () => (kind === "none" ? "" : kind === "unlimited" ? kind : current()),
    write: (typed) => write(typeof typed === "string" ? { kind: typed || "none", boxes: [] } : typed),
    fromRecord: (stored) => readBound(stored ?? absent),
    decorate: (stored) => showPlot(plot, label, kind in snapshot.letters ? String(stored) : ""),
    inputs: grid,
    eager: true,
  };
}

/** @param {HTMLElement} plot @param {string} label @param {string} written empty where there is nothing to plot */
function showPlot(plot, label, written) {
  const estimate = snapshot.estimates[written];
  plot.hidden = !written;
  plot.classList.toggle("waiting", !estimate);
  if (written && !estimate && plotted !== selectedPart()?.key) sendMessage();
  const signature = `${written} ${snapshot.percent} ${snapshot.unit}`;
  if (!estimate || plot.dataset.shows === signature) return;
  plot.dataset.shows = signature;

  const { curve, texts } = estimate;
  const [left, right, top, bottom] = [6, 274, 16, 58];
  const point = (/** @type {number} */ i) => ({
    x: left + ((right - left) * i) / (curve.length - 1),
    y: bottom - ((bottom - top) * curve[i]) / (curve[0] || 1),
  });
  const line = `M${curve.map((_, i) => coordinates(point(i))).join("L")}`;
  const now = point(snapshot.percent - 1);
  const chart = svg(
    "svg",
    { viewBox: "0 0 280 72", role: "img", "aria-label": `${label} goes from ${texts[0]} at 1% confidence to ${texts[2]} at 99%` },
    svg("path", { class: "area", d: `${line}V${bottom}H${left}Z` }),
    svg("path", { class: "line", d: line }),
    svg("path", { class: "drop", d: `M${coordinates(now)}V${bottom}` }),
    svg("circle", { cx: now.x, cy: now.y, r: 4.5 }),
    svg("text", { x: left, y: top - 6 }, texts[0]),
    svg("text", { x: right, y: point(curve.length - 1).y - 7, "text-anchor": "end" }, texts[2]),
    svg("text", { x: left, y: 70 }, "1%"),
    svg("text", { x: 140, y: 70, "text-anchor": "middle" }, "confidence"),
    svg("text", { x: right, y: 70, "text-anchor": "end" }, "99%"),
  );
  const amount = html("strong", {}, `${texts[1]} ${shortened(snapshot.unit, 20)}`.trim());
  plot.replaceChildren(html("p", {}, "Counts as ", amount, ` at ${snapshot.percent}% confidence`), chart);
}
