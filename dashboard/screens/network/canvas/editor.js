// Puts the editor together. It is built once, and moved into each new mount, so the view survives a change of screen.

const pane = html("div", { class: "pane" }, board, welcome);
const footer = html("div", { class: "footer" }, statusLine, zoomButtons);
const editor = html("div", { class: "editor" }, toolStrip, html("div", { class: "canvas" }, pane, footer), panel);
const shell = html("div", { class: "shell" }, editor);

function refresh() {
  setAttributes(editor, { "aria-busy": outbox.length > 0 });
  const root = shell.parentNode;
  if (root instanceof ShadowRoot) root.host.toggleAttribute("data-unconfirmed", outbox.length > 0); // for guard.js
  refreshToolbar();
  refreshPanel();
  redraw();
}

function onResize() {
  if (!pane.clientWidth) return;
  Object.assign(camera, { width: pane.clientWidth, height: pane.clientHeight });
  if (camera.untouched) fit();
  draw();
}

/** Whatever stands above the editor, it ends at the foot of the window. */
function fillWindow() {
  if (!shell.isConnected) return;
  const scrolled = document.querySelector('[data-testid="stMain"]')?.scrollTop ?? 0;
  shell.style.setProperty("--top", `${Math.round(shell.getBoundingClientRect().top + scrolled)}px`);
}

const pageSize = new ResizeObserver(() => requestAnimationFrame(fillWindow));

editor.addEventListener("keydown", onKeyDown);
new ResizeObserver(onResize).observe(pane);
addEventListener("pointerdown", (event) => event.composedPath().includes(shell) || commitForm(), true);
addEventListener("keydown", (event) => shell.isConnected && event.target === document.body && onKeyDown(event), true);
addEventListener("beforeunload", (event) => {
  if (!shell.isConnected) return;
  commitForm();
  if (outbox.length) event.preventDefault();
});

/** @param {{data: Snapshot, parentElement: ShadowRoot, setStateValue: (name: string, value: object) => void}} component */
function mount({ data, parentElement, setStateValue }) {
  const [before, remounted] = [scene, shell.parentNode !== parentElement];
  sendState = setStateValue;
  for (const [name, colour] of Object.entries(data.colours)) shell.style.setProperty(`--${name}`, colour);
  if (remounted) {
    parentElement.append(shell);
    labelFont = getComputedStyle(shell).fontFamily;
    pageSize.disconnect();
    pageSize.observe(parentElement.host.closest('[data-testid="stMainBlockContainer"]') ?? shell);
  }
  receive(data, remounted);
  if (remounted) onResize();
  keepInView(before);
  refresh();
}
