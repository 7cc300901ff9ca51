// The other scripts mend the page as the module loads. It outlives a change of screen, so that happens once.

// Rows that wait to be mended are in no draft, so the browser asks before a reload takes them.
addEventListener("beforeunload", (event) => document.querySelector('[class*="st-key-waiting_rows"]') && event.preventDefault());

function mount() {}
