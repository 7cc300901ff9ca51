// The server hangs up on a tab whose widgets hold more than server.maxWidgetStateSize (25 MB), and the tab then
// sends the same again for ever. So a paste that could come near that is refused where it happens.

const MOST_IN_A_FIELD = 8e6; // bytes
const MOST_IN_A_TABLE = 1e6; // each cell is sent with its column's name

/** @param {Event} event @param {string} text @param {number} most */
function refuseIfLarge(event, text, most) {
  if (3 * text.length <= most) return;
  const bytes = new Blob([text]).size;
  if (bytes <= most) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  const words = `That is too much to paste here (${(bytes / 1e6).toFixed(1)} MB; the limit is ${most / 1e6} MB), so nothing was changed.`;
  setTimeout(() => alert(`${words} Save it as a file, and open that on the Upload screen.`));
}

/** @param {Event} event @param {string} text */
function checkPaste(event, text) {
  const [target] = event.composedPath();
  if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) refuseIfLarge(event, target.value + text, MOST_IN_A_FIELD);
  else if (target instanceof Element && target.closest('[data-testid="stDataFrame"]')) refuseIfLarge(event, text, MOST_IN_A_TABLE);
}

addEventListener("paste", (event) => checkPaste(event, event.clipboardData?.getData("text/plain") ?? ""), true);
// Text can also be dropped, or come from an input method.
addEventListener("beforeinput", (event) => event.data && checkPaste(event, event.data), true);
