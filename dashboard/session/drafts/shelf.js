// Where drafts live. A tab's own draft is in sessionStorage, which no other tab can touch. Once it has been changed,
// a copy also goes on the shelf in localStorage, under a key of that tab's own, so that it outlives the tab.

const TAB_DRAFT = "stowflow.draft";
const TAB_PLACE = "stowflow.place"; // this tab's key on the shelf
const SHELF_PREFIX = "stowflow.draft.";

/**
 * @typedef {{digest: string, title: string, size: string}} Content
 * @typedef {{version: number, beta: number, rule: string, fair?: string, minutes?: number, saved?: number, last?: string, content?: Content}} Draft
 * @typedef {{key: string, text: string, draft: Draft | null}} Shelved
 */

/** @param {string | null} text @returns {Draft | null} */
function parseDraft(text) {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return null;
  }
}

/** @returns {Shelved[]} the latest first */
function shelvedDrafts() {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(SHELF_PREFIX))
    .map((key) => {
      const text = localStorage.getItem(key) ?? "";
      return { key, text, draft: parseDraft(text) };
    })
    .sort((a, b) => (Number(b.draft?.saved) || 0) - (Number(a.draft?.saved) || 0));
}
