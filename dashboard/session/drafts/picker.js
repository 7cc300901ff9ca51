// Lists the drafts in localStorage, each with a way to open and to delete it.

/** @param {string} tag @param {string} text @param {() => void} [onClick] */
function labelled(tag, text, onClick) {
  const made = document.createElement(tag);
  made.textContent = text;
  if (onClick) made.addEventListener("click", onClick);
  return made;
}

/** @param {Stored} stored @param {(name: string, value: unknown) => void} send */
function draftRow({ key, text, draft }, send) {
  const row = document.createElement("li");
  const when = new Date(draft?.saved ?? 0).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const about = labelled("div", draft?.content?.title ?? "Damaged draft");
  if (key === sessionStorage.getItem(TAB_KEY)) about.append(" ", labelled("b", "(this tab)"));
  if (draft?.last) about.append(labelled("small", `Last step: ${draft.last}`));
  if (draft?.content) about.append(labelled("small", `${draft.content.size} · ${Math.round(100 * draft.beta)}% · ${when}`));
  if (draft?.content?.earlier?.length) about.append(labelled("button", "Open it as it first was", () => send("chosen", { text, original: true })));
  const copy = labelled("a", "Download");
  copy.setAttribute("download", "stowflow-draft.txt");
  const remove = labelled("button", "Delete", () => {
    if (remove.textContent === "Delete") {
      remove.textContent = "Delete for good";
      return;
    }
    localStorage.removeItem(key);
    row.remove();
    send("deleted", key); // the rerun lets a draft that did not fit try again
  });
  if (!draft?.content) copy.setAttribute("href", URL.createObjectURL(new Blob([text])));
  row.append(about, draft?.content ? labelled("button", "Open", () => send("chosen", { text, original: false })) : copy, remove);
  return row;
}

/** @param {{parentElement: ShadowRoot, setTriggerValue: (name: string, value: unknown) => void}} component */
function mount({ parentElement, setTriggerValue }) {
  const list = document.createElement("ul");
  list.setAttribute("aria-label", "Drafts in this browser");
  try {
    list.append(...storedDrafts().map((stored) => draftRow(stored, setTriggerValue)));
    if (!list.children.length) list.append(labelled("li", "None yet. Every change that you make is kept here."));
  } catch {
    list.append(labelled("li", "This browser does not let Stowflow keep drafts."));
  }
  parentElement.querySelector("ul")?.remove();
  parentElement.append(list);
}
