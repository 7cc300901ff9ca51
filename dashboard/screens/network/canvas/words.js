// The editor's own phrases mark their terms, as solver/phrase.py does, and are shown in those of the network's purpose.

/** @type {Record<string, string>} */
let marks = {};
/** @type {(() => void)[]} What is built once, and must follow a change of purpose. */
const standing = [];

/** Users' text must come as a value, for an empty mark. @param {string} template @param {string[]} values */
function phrased(template, ...values) {
  return template.replace(/\{(.*?)\}/g, (_, mark) => (mark ? (marks[mark] ?? mark) : String(values.shift())));
}

/** @param {string} text */
function phrase(text) {
  const node = new Text(text);
  standing.push(() => (node.data = phrased(text)));
  return node;
}

/** @template {Element} T @param {T} element @returns {T} */
function withPhrasedTips(element) {
  for (const name of ["title", "aria-label"]) {
    const text = element.getAttribute(name);
    if (text) standing.push(() => element.setAttribute(name, phrased(text)));
  }
  return element;
}

/** Returns whether they have changed. @param {Record<string, string>} next */
function useMarks(next) {
  if (JSON.stringify(next) === JSON.stringify(marks)) return false;
  marks = next;
  for (const update of standing) update();
  return true;
}
