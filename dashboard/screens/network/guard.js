// Holds back a click that would leave the editor, or save it, while an edit is still on its way to the server.
// Streamlit sends a table's edit after a pause, and forgets a screen's unread messages when the screen changes.

const QUIET = 350; // milliseconds without typing or a run, after which all that was typed has arrived
const LONGEST_WAIT = 10000;
const TYPED_IN = '[data-testid="stDataFrame"], [class*="st-key-details_"], .gdg-input';
const WAYS_OUT = 'a[href], [data-testid="stDownloadButton"] button, [data-testid="stButton"] button, .st-key-network_view button';

let watching = false;
let released = false;
let busyAt = 0; // 0 once all that was typed has arrived
let typingTimer = 0;
let holdTimer = 0;

/** The canvas marks its host while it has edits that the server has not confirmed. */
function onItsWay() {
  return busyAt > 0 || document.querySelector("[data-unconfirmed]") !== null;
}

/** @param {Event} event */
function noteTyping({ target }) {
  const cellIsOpen = document.querySelector(".gdg-input"); // a click anywhere commits it
  if (!watching || !(cellIsOpen || (target instanceof Element && target.closest(TYPED_IN)))) return;
  waitForQuiet();
}

function waitForQuiet() {
  busyAt = performance.now();
  clearInterval(typingTimer);
  typingTimer = setInterval(() => {
    if (!document.querySelector('[data-test-script-state="notRunning"]')) busyAt = performance.now();
    if (performance.now() - busyAt < QUIET) return;
    busyAt = 0;
    clearInterval(typingTimer);
  }, 25);
}

/** @param {MouseEvent} event */
function hold(event) {
  const way = event.target instanceof Element && event.target.closest(WAYS_OUT);
  if (!(way instanceof HTMLElement) || !watching || released || event.ctrlKey || event.metaKey) return;
  if (way.matches("a[download]")) return; // Streamlit's own click, which hands over a file
  clearInterval(holdTimer);
  if (!onItsWay()) return;
  event.preventDefault();
  event.stopPropagation();
  const deadline = performance.now() + LONGEST_WAIT;
  holdTimer = setInterval(() => {
    if (onItsWay() && performance.now() < deadline) return;
    clearInterval(holdTimer);
    released = true;
    way.click();
    released = false;
  }, 25);
}

/** @type {string[]} */
const steps = [];

/** Ctrl+Z and Ctrl+Y press Undo and Redo, each in its turn. A text box keeps its own. @param {KeyboardEvent} event */
function undoByKey(event) {
  const [key, [origin]] = [event.key?.toLowerCase(), event.composedPath()];
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  if (!watching || !document.querySelector(".st-key-undo") || origin instanceof HTMLTextAreaElement) return;
  if (origin instanceof HTMLInputElement && !["checkbox", "radio"].includes(origin.type)) return;
  event.preventDefault();
  if (steps.push(key === "y" || event.shiftKey ? "redo" : "undo") > 1) return;
  const timer = setInterval(() => {
    if (onItsWay()) return;
    const button = document.querySelector(`.st-key-${steps.shift()} button`);
    if (button instanceof HTMLElement) button.click();
    waitForQuiet();
    if (!steps.length) clearInterval(timer);
  }, 25);
}

addEventListener("keydown", undoByKey, true);
for (const type of ["keydown", "paste", "focusout", "pointerdown"]) addEventListener(type, noteTyping, true);
addEventListener("click", hold, true);
addEventListener("beforeunload", (event) => busyAt > 0 && event.preventDefault());

function mount() {
  watching = true;
  return () => (watching = false);
}
