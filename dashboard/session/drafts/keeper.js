// The browser's half of the hidden component on every screen: hands over the draft, keeps it, and reports the width.
// The module outlives a change of screen, so its variables last as long as the page.

const TAB_OPEN = "stowflow.open";
const TAB_LOSABLE = "stowflow.losable";

/**
 * @typedef {object} Orders What keeper.py sends. Only `session` and `asked` are there until the draft has arrived.
 * @property {string} session
 * @property {number} [asked]
 * @property {boolean} reports
 * @property {number} width
 * @property {string} trouble
 * @property {boolean} unreadable
 * @property {number} changes
 * @property {number} number Of the draft. Each network that is opened has its own.
 * @property {boolean} own Whether it is more than a sample.
 * @property {Draft} draft
 * @property {string} digest
 * @property {Content | null} content
 * @property {string | null} last The latest change, by which two tabs' drafts are told apart.
 * @property {string[]} losable What only the server holds.
 */

/** @type {string | null} The latest draft. It serves a restarted server even where storage is blocked. */
let held = null;
/** @type {Content | undefined} */
let heldContent;
/** @type {string | null} The draft as it was handed over, until it is known to be readable or is safe in localStorage. */
let handedOver = null;
let written = -1; // the count of changes in the draft that was last written
let number = 0;
/** @type {Map<number, string | null>} The key of each of this page's drafts, to which Undo may lead back. */
let keys = new Map();
/** @type {string[]} */
let losable = [];
let trouble = "";
let started = false;
/** @type {{orders: Orders, send: (name: string, value: object) => void} | undefined} */
let line;

/** Run something that uses storage, and note why it failed. @param {() => void} action */
function attempt(action) {
  try {
    action();
  } catch (error) {
    trouble = error instanceof DOMException && error.name === "QuotaExceededError" ? "full" : "blocked";
  }
}

function newKey() {
  return KEY_PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

function start() {
  started = true;
  attempt(() => (held = sessionStorage.getItem(TAB_DRAFT)));
  attempt(() => (held ??= storedDrafts()[0]?.text ?? null));
  heldContent = parseDraft(held)?.content;
  // A browser may unload a sleeping tab, and load it again without being asked.
  if ("wasDiscarded" in document && document.wasDiscarded) attempt(() => (losable = sessionStorage.getItem(TAB_LOSABLE)?.split(",") ?? []));

  // A duplicated tab copies sessionStorage while the flag is up; a reload lowers it first.
  const raiseFlag = () => attempt(() => sessionStorage.setItem(TAB_OPEN, "yes"));
  attempt(() => sessionStorage.getItem(TAB_OPEN) && sessionStorage.removeItem(TAB_KEY));
  attempt(() => keys.set(0, sessionStorage.getItem(TAB_KEY)));
  raiseFlag();
  addEventListener("pageshow", raiseFlag);
  addEventListener("pagehide", () => attempt(() => sessionStorage.removeItem(TAB_OPEN)));
  addEventListener("beforeunload", (event) => trouble && line?.orders.changes && event.preventDefault());

  // Streamlit clears a share link by a new entry in the history. Back would then open it again, over the changes since.
  const push = history.pushState.bind(history);
  history.pushState = (...entry) => (new URLSearchParams(location.search).has("network") ? history.replaceState(...entry) : push(...entry));

  // Streamlit reconnects to a restarted server in silence, and the user's next click would go to an empty session.
  const app = document.querySelector('[data-testid="stApp"]');
  const onConnection = () => app?.getAttribute("data-test-connection-state") === "CONNECTED" && report();
  if (app) new MutationObserver(onConnection).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

let resizeTimer = 0;
const resizes = new ResizeObserver(() => {
  clearTimeout(resizeTimer);
  resizeTimer = setTimeout(() => line && !line.orders.asked && contentWidth() !== line.orders.width && report(), 300);
});

function mainArea() {
  return document.querySelector('[data-testid="stMain"]');
}

/** Measured outside the scroll bar, whose coming and going would otherwise set off reruns. */
function contentWidth() {
  const scroller = mainArea();
  if (!(scroller instanceof HTMLElement)) return line?.orders.width;
  // The frame's padding is 2rem a side, but its style sheet may arrive after this script.
  const inner = scroller.offsetWidth - 4 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  return Math.min(10000, Math.max(200, Math.floor(inner)));
}

/** @param {object} [more] */
function report(more) {
  line?.send("report", { session: line.orders.session, width: contentWidth(), trouble, ...more });
}

/** A draft that cannot be read is never written over: it stays in localStorage. @param {string} text */
function setAside(text) {
  if (!storedDrafts().some((stored) => stored.text === text)) localStorage.setItem(newKey(), text);
  keys.delete(0);
}

/** Where there is no room for the steps to undo, they give way. @param {Storage} storage @param {string} key @param {Draft} draft */
function store(storage, key, draft) {
  try {
    storage.setItem(key, JSON.stringify(draft));
  } catch {
    storage.setItem(key, JSON.stringify({ ...draft, undo: [], content: { ...draft.content, earlier: [] } }));
  }
}

/** @param {Orders} orders */
function keep(orders) {
  if (orders.changes === written && orders.number === number && !trouble) return;
  [written, number, trouble] = [orders.changes, orders.number, ""];
  const draft = { ...orders.draft, last: orders.last ?? parseDraft(held)?.last, saved: Date.now(), content: heldContent };
  held = JSON.stringify(draft);
  if (orders.unreadable) attempt(() => handedOver !== null && setAside(handedOver));
  if (trouble) return;
  handedOver = null;
  attempt(() => store(sessionStorage, TAB_DRAFT, draft));
  attempt(() => {
    // Work that is stored already, such as a link opened twice, gets a key of its own once it is changed.
    const isNew = !keys.get(number) && orders.changes && orders.own;
    const same = isNew ? storedDrafts().find((stored) => stored.draft?.summary === draft.summary) : undefined;
    if (same?.draft) store(localStorage, same.key, { ...same.draft, saved: draft.saved });
    else if (isNew) keys.set(number, newKey());
    const key = keys.get(number);
    sessionStorage.setItem(TAB_KEY, key ?? "");
    if (key) store(localStorage, key, draft);
  });
}

/** @param {{data: Orders, setTriggerValue: (name: string, value: object) => void}} component */
function mount({ data: orders, setTriggerValue: send }) {
  if (!started) start();
  if (orders.asked || orders.reports) line = { orders, send };
  if (orders.asked) {
    [keys, number, written] = [new Map([[0, keys.get(number) ?? null]]), 0, -1];
    report({ draft: (handedOver = held), lost: losable });
    return;
  }
  if (orders.changes < written) return; // a change of theme repeats old orders
  heldContent = orders.content ?? heldContent;
  const missing = heldContent?.digest !== orders.digest;
  if (!missing) keep(orders);
  losable = orders.losable;
  attempt(() => sessionStorage.setItem(TAB_LOSABLE, losable.join()));
  if (missing || trouble !== orders.trouble) report({ missing });
  const scroller = mainArea();
  resizes.disconnect();
  if (scroller) resizes.observe(scroller);
}
