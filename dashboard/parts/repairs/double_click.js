// The second half of a double click must not land on whatever has taken the first button's place, such as the answer
// to the next question. While that button is still there, the click goes through: the server knows it for a repeat.

const DOUBLE_CLICK_MILLISECONDS = 500;
const DOUBLE_CLICK_PIXELS = 6;

/** The key and the words of the button or link under the pointer, if there is one. @param {Event} event */
function buttonAt(event) {
  const button = event.composedPath().find((part) => part instanceof Element && part.matches("button, a[href]"));
  if (!(button instanceof Element)) return "";
  return `${button.closest('[class*="st-key-"]')?.className.match(/st-key-\S+/)} ${button.textContent}`;
}

let first = { button: "", time: 0, x: 0, y: 0 };
let pressedAt = 0;

/** @param {MouseEvent} event */
function watchClicks(event) {
  if (!event.isTrusted || (event.type === "click" && !event.detail)) return; // from a script or the keyboard
  if (event.type === "pointerdown") pressedAt = event.timeStamp;
  const [button, x, y] = [buttonAt(event), event.clientX, event.clientY];
  const soon = pressedAt - first.time < DOUBLE_CLICK_MILLISECONDS || event.detail === 2;
  if (first.button && first.button !== button && soon && Math.hypot(x - first.x, y - first.y) < DOUBLE_CLICK_PIXELS) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (event.type === "click") first = { button, time: event.timeStamp, x, y };
}

for (const type of /** @type {const} */ (["pointerdown", "mousedown", "pointerup", "mouseup", "click", "dblclick"])) {
  addEventListener(type, watchClicks, true);
}
