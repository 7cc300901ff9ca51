// Plays a timetable's film in the figure beside it, without asking the server for anything.

/**
 * A still names its traces by their place in `traces`. In the figure they follow `beneath` traces that never change.
 * @typedef {{time: string, state: string, traces: number[]}} Still
 * @typedef {{stills: Still[], traces: object[], opening: number, beneath: number}} Reel
 */

const WHOLE_FILM = 14000; // milliseconds
const SLOWEST_STILL = 400;
const WATCH = 250;

/** What each player holds, so that a rerun with the same film leaves it playing. @type {WeakMap<object, Uint8Array>} */
const reels = new WeakMap();

/** @param {Uint8Array} bytes @returns {Promise<Reel>} */
function unpack(bytes) {
  return new Response(new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @param {HTMLElement} row @param {Element} box @param {Reel} reel */
function play(row, box, reel) {
  const button = document.createElement("button");
  const slider = document.createElement("input");
  const time = document.createElement("strong");
  const state = document.createElement("span");
  const last = reel.stills.length - 1;
  Object.assign(slider, { type: "range", min: 0, max: last, ariaLabel: "Time from the start" });
  slider.valueAsNumber = reel.opening;
  row.replaceChildren(button, slider, time, state);
  let timer = 0;
  let untouched = true;
  let shown = { still: -1, trace: {} };

  function draw() {
    // A map has an unseen chart before it, which loads Plotly.
    const plot = /** @type {any} */ (box.querySelector('.js-plotly-plot:not([class*="st-key-unseen"] *)'));
    const still = slider.valueAsNumber;
    const { traces, ...words } = reel.stills[still];
    time.textContent = slider.ariaValueText = words.time;
    state.textContent = words.state;
    if (!plot?.data) return;
    // The figure goes back to its opening still whenever the page draws it anew.
    const ours = plot.data[reel.beneath] === shown.trace;
    if (ours ? still === shown.still : still === reel.opening) return;
    const data = [...plot.data];
    data.splice(reel.beneath, traces.length, ...traces.map((number) => ({ ...reel.traces[number] })));
    shown = { still, trace: data[reel.beneath] };
    /** @type {any} */ (window).Plotly.react(plot, data, plot.layout);
  }

  function pause() {
    clearTimeout(timer);
    timer = 0;
    button.textContent = "▶ Play";
  }

  /** @param {number} still */
  function playFrom(still) {
    const started = performance.now();
    slider.valueAsNumber = still;
    draw();
    if (still >= last || !row.isConnected) return pause();
    button.textContent = "❚❚ Pause";
    const [pace, spent] = [Math.min(WHOLE_FILM / last, SLOWEST_STILL), performance.now() - started];
    // A slow machine skips stills, so that the film takes it no longer.
    const next = Math.min(still + Math.max(1, Math.round(spent / pace)), last);
    timer = setTimeout(playFrom, Math.max(pace - spent, 30), next);
  }

  button.addEventListener("click", () => {
    if (timer) pause();
    else playFrom(untouched || slider.valueAsNumber === last ? 0 : slider.valueAsNumber + 1);
    untouched = false;
  });
  slider.addEventListener("input", () => {
    untouched = false;
    pause();
    requestAnimationFrame(draw);
  });
  pause();
  draw();
  const watch = setInterval(() => (row.isConnected ? draw() : clearInterval(watch)), WATCH);
}

/** @param {{parentElement: HTMLElement | ShadowRoot, data: Uint8Array}} component */
function mount({ parentElement, data: bytes }) {
  const before = reels.get(parentElement);
  if (before?.length === bytes.length && before.every((byte, i) => byte === bytes[i])) return;
  reels.set(parentElement, bytes);
  const host = parentElement instanceof ShadowRoot ? parentElement.host : parentElement;
  const box = host.closest(".st-key-film_and_player");
  const row = document.createElement("div");
  row.className = "player";
  parentElement.querySelector(".player")?.remove();
  parentElement.append(row);
  if (box) unpack(bytes).then((reel) => play(row, box, reel));
}
