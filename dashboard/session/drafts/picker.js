// Lists the drafts in localStorage, each with a way to open and to delete it.

/** @param {Stored} stored @param {(name: string, value: unknown) => void} send */
function draftRow({ key, text, draft }, send) {
  const row = html("li");
  const when = new Date(draft?.saved ?? 0).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const about = html("div", {}, draft?.content?.title ?? "Damaged draft");
  if (key === sessionStorage.getItem(TAB_KEY)) about.append(" ", html("b", {}, "(this tab)"));
  if (draft?.last) about.append(html("small", {}, `Last step: ${draft.last}`));
  if (draft?.content) about.append(html("small", {}, `${draft.content.size} · ${Math.round(100 * draft.beta)}% · ${when}`));
  if (draft?.content?.earlier?.length) about.append(button({}, () => send("chosen", { text, original: true }), "Open it as it first was"));
  const remove = button({}, () => {
    if (remove.textContent === "Delete") {
      remove.textContent = "Delete for good";
      return;
    }
    localStorage.removeItem(key);
    row.remove();
    send("deleted", key); // the rerun lets a draft that did not fit try again
  }, "Delete");
  const download = () => html("a", { download: "stowflow-draft.txt", href: URL.createObjectURL(new Blob([text])) }, "Download");
  row.append(about, draft?.content ? button({}, () => send("chosen", { text, original: false }), "Open") : download(), remove);
  return row;
}

/** @param {{parentElement: ShadowRoot, setTriggerValue: (name: string, value: unknown) => void}} component */
function mount({ parentElement, setTriggerValue }) {
  const list = html("ul", { "aria-label": "Drafts in this browser" });
  try {
    list.append(...storedDrafts().map((stored) => draftRow(stored, setTriggerValue)));
    if (!list.children.length) list.append(html("li", {}, "None yet. Every change that you make is kept here."));
  } catch {
    list.append(html("li", {}, "This browser does not let Stowflow keep drafts."));
  }
  parentElement.querySelector("ul")?.remove();
  parentElement.append(list);
}
