// The module outlives a change of screen, so the page is mended once.

let mended = false;

function mount() {
  if (mended) return;
  mended = true;
  supplyClipboard();
  guardPasting();
  watchLabels();
  guardDoubleClicks();
}
