// Reports the window's height, so that a slide can fill it, and obeys the keys that a presenter's remote sends.

/** @type {Record<string, string>} */
const TURNS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };
const USES_ARROWS = "input:not([type=checkbox]), textarea, [role=slider], [role=listbox], [role=grid]";

// Whoever reached a row of choices with Tab needs the arrows to move along it. After a click they turn slides.
let tabbing = false;
let latestListeners = new AbortController();

/** Plotly's slider takes no keys of its own. @param {any} film @param {number} by */
function wind(film, by) {
  const { steps, active } = film.layout.sliders[0];
  if (steps[active + by]) /** @type {any} */ (window).Plotly.animate(film, ...steps[active + by].args);
}

/** @param {KeyboardEvent} event */
function turn(event) {
  tabbing ||= event.key === "Tab";
  const way = TURNS[event.key];
  if (!way || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const taken = tabbing && event.key.startsWith("Arrow") ? `${USES_ARROWS}, [role=radiogroup]` : USES_ARROWS;
  if (event.target instanceof Element && event.target.closest(taken)) return;
  const button = document.querySelector(`.st-key-learn_${way} button`);
  const film = document.querySelector(".st-key-animation .js-plotly-plot");
  if (button instanceof HTMLElement) button.click();
  else if (film) wind(film, way === "next" ? 1 : -1);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

/** @param {{data: {height: number}, setStateValue: (name: string, value: unknown) => void}} component */
function mount({ data, setStateValue }) {
  let timer = 0;
  const report = () => window.innerHeight !== data.height && setStateValue("height", window.innerHeight);
  const resized = () => {
    clearTimeout(timer);
    timer = setTimeout(report, 300);
  };
  // This runs again whenever the data changes, so the listeners of the last run go first.
  latestListeners.abort();
  const listening = (latestListeners = new AbortController());
  window.addEventListener("resize", resized, { signal: listening.signal });
  window.addEventListener("keydown", turn, { capture: true, signal: listening.signal });
  window.addEventListener("pointerdown", () => (tabbing = false), { capture: true, signal: listening.signal });
  report();
  return () => listening.abort();
}
