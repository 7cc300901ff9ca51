// Streamlit draws a widget's label as Markdown, but gives a screen reader its source, backslashes and stars included.

const MARKUP = /\\([!-/:-@[-`{-~])|\*\*|\u2060/g;
const WITH_MARKUP = '[aria-label*="\\\\"], [aria-label*="**"]';

/** @type {WeakMap<Element, string>} A name may have a backslash of its own, which a second pass would take. */
const plainLabels = new WeakMap();
let labelTimer = 0;

function unmarkLabels() {
  labelTimer = 0;
  for (const element of document.querySelectorAll(WITH_MARKUP)) {
    const label = element.getAttribute("aria-label") ?? "";
    if (plainLabels.get(element) === label) continue;
    const plain = label.replace(MARKUP, "$1");
    plainLabels.set(element, plain);
    element.setAttribute("aria-label", plain);
  }
}

function unmarkSoon() {
  labelTimer ||= setTimeout(unmarkLabels, 100);
}

new MutationObserver(unmarkSoon).observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-label"] });
unmarkSoon();
