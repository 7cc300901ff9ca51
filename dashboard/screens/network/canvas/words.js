// The editor's own phrases are written in the general terms, and shown in those of the network's purpose.

/** @type {Record<string, string>} */
let nouns = {};
/** @type {(() => void)[]} What is built once, and must follow a change of purpose. */
const standing = [];

/** Never for a user's text. @param {string} text */
function reworded(text) {
  return text.replace(/\b(an? )?(arc|node|source|sink|store|storage)(s?)\b/gi, (whole, article, general, plural) => {
    const noun = nouns[general.toLowerCase()] ?? general.toLowerCase();
    const words = `${article ? (/^[aeiou]/.test(noun) ? "an " : "a ") : ""}${noun}${plural}`;
    return /^[A-Z]/.test(whole) ? words[0].toUpperCase() + words.slice(1) : words;
  });
}

/** A tag for a template whose values are the user's own. @param {TemplateStringsArray} parts @param {string[]} values */
function worded(parts, ...values) {
  return String.raw({ raw: parts.map(reworded) }, ...values);
}

/** @param {string} text */
function phrase(text) {
  const node = new Text(text);
  standing.push(() => (node.data = reworded(text)));
  return node;
}

/** @template {Element} T @param {T} element @returns {T} */
function withWordedTips(element) {
  for (const name of ["title", "aria-label"]) {
    const text = element.getAttribute(name);
    if (text) standing.push(() => element.setAttribute(name, reworded(text)));
  }
  return element;
}

/** Returns whether they have changed. @param {Record<string, string>} next */
function useNouns(next) {
  if (JSON.stringify(next) === JSON.stringify(nouns)) return false;
  nouns = next;
  for (const update of standing) update();
  return true;
}
