// The toolbar, the zoom buttons, and the line that says what to do next.

const ICONS = {
  select: "M6 3v16l4.5-4l3 6.5l2.5-1.2l-3-6.3h6Z",
  connect: "M7 17L19 5M11 5h8v8M3 19a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  undo: "M9 5L4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5l-5 5M20 10H9a5 5 0 0 0 0 10h3",
  delete: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
  tidy: "M2 10h5v4H2ZM17 4h5v4h-5ZM17 16h5v4h-5ZM7 12h5M17 6h-5v12h5",
  reverse: "M4 8h15M15 4l4 4l-4 4M20 16H5M9 12l-4 4l4 4",
  in: "M5 12h14M12 5v14",
  out: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg("svg", { class: "icon stroked", viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d: ICONS[name] }));
}

/** @param {Kind} kind */
function symbolIcon(kind) {
  const symbol = svg("svg", { class: "icon", viewBox: "-17 -17 34 34", "aria-hidden": true }, svg("path", { class: `node ${kind}`, d: SYMBOLS[kind] }));
  if (kind === "store") symbol.append(svg("path", { class: "tank", d: tankPath(0.5) }));
  return symbol;
}

/** @param {Kind} kind @param {string} shortcut */
function addButton(kind, shortcut) {
  const attributes = { "aria-label": `Add {${kind}}`, title: `Add {a ${kind}} (${shortcut})` };
  // A click made by the keyboard has no pointer to follow it up with.
  const made = withPhrasedTips(button(attributes, ({ detail }) => detail || placeNode(kind, freePixel(), true), symbolIcon(kind), phrase(KIND_NAMES[kind])));
  made.addEventListener("pointerdown", () => useTool(tool === kind ? "select" : kind));
  return made;
}

/** @type {Record<Tool, HTMLButtonElement>} */
const toolButtons = {
  select: button({ title: "Select and move (V)" }, () => useTool("select"), icon("select"), "Select"),
  connect: withPhrasedTips(button({ title: "Draw {arcs} (C)" }, () => useTool(tool === "connect" ? "select" : "connect"), icon("connect"), "Connect")),
  source: addButton("source", "S"),
  junction: addButton("junction", "J"),
  store: addButton("store", "T"),
  sink: addButton("sink", "K"),
};

const actionButtons = {
  undo: button({}, () => travel("undo"), icon("undo"), "Undo"),
  redo: button({}, () => travel("redo"), icon("redo"), "Redo"),
  delete: button({ title: "Delete the selection (Delete)" }, deleteSelection, icon("delete"), "Delete"),
  tidy: button({ title: "Rearrange everything from left to right" }, () => submit({ do: "tidy" }, fit), icon("tidy"), "Tidy"),
};

const toolStrip = html(
  "div",
  { class: "toolbar", role: "toolbar", "aria-label": "Drawing tools" },
  html("div", {}, toolButtons.select, toolButtons.connect),
  html("div", {}, html("span", {}, "Add"), toolButtons.source, toolButtons.junction, toolButtons.store, toolButtons.sink),
  html("div", {}, ...Object.values(actionButtons)),
);

const zoomButtons = html(
  "div",
  { class: "zoom" },
  button({ "aria-label": "Zoom out", title: "Zoom out (−)" }, SHORTCUTS["-"], icon("out")),
  button({ "aria-label": "Zoom in", title: "Zoom in (+)" }, SHORTCUTS["+"], icon("in")),
  button({ title: "Show the whole network (F)" }, fit, icon("fit"), "Fit"),
);

const welcome = html(
  "div",
  { class: "welcome" },
  html("strong", {}, "Draw your network here"),
  html(
    "ol",
    {},
    html("li", {}, "Press ", symbolIcon("source"), phrase(" {Source} above, then click on this canvas.")),
    html("li", {}, "Add a ", symbolIcon("sink"), phrase(" {Sink} the same way, and any places between.")),
    html("li", {}, phrase("Drag one {node} onto another to connect them.")),
  ),
);

const statusLine = html("p", { class: "status", role: "status" });
/** A refusal that has no open field to go to. It shows until the next edit. */
let complaint = "";

function hint() {
  const [kind, part] = [placing(), selectedPart()];
  if (kind) return phrased(`Click on the canvas where the {${kind}} should go.`);
  if (pointer.from) return phrased("Now choose the {node} that the {arc} from {} goes to. Esc cancels.", shortened(pointer.from.id, 24));
  if (tool === "connect") return phrased("Drag from one {node} to another, or click one and then the other.");
  if (part && isNode(part)) return phrased("Drag the {node} to move it. Drag it, or its arrow, onto another {node} to connect.");
  if (part) return phrased("Set the {arc}'s capacity and cost in the form.");
  return scene.nodes.length ? phrased("Drag {a node} to move it, or onto another to connect. Drag the background to pan.") : "";
}

function refreshToolbar() {
  for (const [name, element] of Object.entries(toolButtons)) setAttributes(element, { "aria-pressed": name === tool });
  for (const direction of /** @type {const} */ (["undo", "redo"])) {
    const keys = direction === "undo" ? "Ctrl+Z" : "Ctrl+Y";
    actionButtons[direction].disabled = !snapshot[direction] && !outbox.length;
    actionButtons[direction].title = snapshot[direction] && `${shortened(snapshot[direction], 60)} (${keys})`;
  }
  actionButtons.delete.disabled = !selection.size;
  actionButtons.tidy.disabled = scene.nodes.length < 2;
  welcome.hidden = scene.nodes.length > 0;
  setText(statusLine, complaint || hint());
  statusLine.classList.toggle("complaint", Boolean(complaint));
}
