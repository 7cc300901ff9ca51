// Where drafts live. A tab's own draft is in sessionStorage, which no other tab can touch. Once it holds the user's
// own work, a copy also goes into localStorage, under a key for that tab and network, so that it outlives the tab.

const TAB_DRAFT = "stowflow.draft";
const TAB_KEY = "stowflow.place"; // this tab's key in localStorage
const KEY_PREFIX = "stowflow.draft.";

/**
 * @typedef {{digest: string, title: string, size: string, earlier?: string[]}} Content
 * @typedef {{version: number, beta: number, summary?: string, saved?: number, last?: string, content?: Content}} Draft
 * @typedef {{key: string, text: string, draft: Draft | null}} Stored
 */

/** @param {string | null} text @returns {Draft | null} */
function parseDraft(text) {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return null;
  }
}

/** @returns {Stored[]} the latest first */
function storedDrafts() {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(KEY_PREFIX))
    .map((key) => {
      const text = localStorage.getItem(key) ?? "";
      return { key, text, draft: parseDraft(text) };
    })
    .sort((a, b) => (Number(b.draft?.saved) || 0) - (Number(a.draft?.saved) || 0));
}
