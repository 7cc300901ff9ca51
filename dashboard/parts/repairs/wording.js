// Streamlit's own messages are written for the programmer who runs it.

const STOPPED = "Stowflow has stopped, or cannot be reached. Start it again, and this page carries on from the draft in this browser.";
/** @type {[RegExp, string][]} */
const REWORDINGS = [
  [/^Streamlit server is not responding\..*|^Is Streamlit still running\?.*/, STOPPED],
  [/Number is outside the allowed range\. Please enter a value between (\S+) and 1e\+?\d+\./, "This number cannot be used. Write $1 or more."],
];
const MESSAGES = '[role="dialog"], [role="tooltip"], [role="alert"], [id$="-validation-error"], [data-testid*="Tooltip"][data-testid$="Content"]';

function reword() {
  for (const message of document.querySelectorAll(MESSAGES)) {
    const texts = document.createTreeWalker(message, NodeFilter.SHOW_TEXT);
    for (let text; (text = texts.nextNode()); ) {
      const before = text.nodeValue ?? "";
      const after = REWORDINGS.reduce((words, [old, plain]) => words.replace(old, plain), before);
      if (after !== before) text.nodeValue = after;
    }
    for (const code of message.querySelectorAll('[data-testid="stErrorCodeBlock"], [data-testid="stCode"], pre')) {
      if (code instanceof HTMLElement && code.textContent?.includes("streamlit run yourscript")) code.style.display = "none";
    }
  }
}

let rewordTimer = 0;
new MutationObserver(() => {
  rewordTimer ||= requestAnimationFrame(() => {
    rewordTimer = 0;
    reword();
  });
}).observe(document.body, { subtree: true, childList: true, characterData: true });
