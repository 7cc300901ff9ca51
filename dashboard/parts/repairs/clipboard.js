// On plain HTTP at any address but loopback, as in a classroom, a page has no navigator.clipboard.
// Streamlit's copy button then does nothing, and a table's Ctrl+V throws before it reads the paste event.

/** The old way to copy, which needs no secure page. @param {string} text */
async function writeText(text) {
  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  // Safari copies only while something is selected.
  const marker = document.body.appendChild(Object.assign(document.createElement("span"), { textContent: "." }));
  getSelection()?.selectAllChildren(marker);
  addEventListener("copy", fill, true);
  const copied = document.execCommand("copy");
  removeEventListener("copy", fill, true);
  marker.remove();
  if (!copied) throw new Error("The browser refused to copy.");
}

// It has no way to read, so the tables take what is pasted from the event.
if (!navigator.clipboard) Object.defineProperty(navigator, "clipboard", { value: { writeText } });
