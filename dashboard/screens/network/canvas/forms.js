// The panel beside the canvas: the form of the selected node or arc, or a guide when nothing is selected.

/** @type {Map<string, Map<string, Typed>>} What was typed and not accepted, by part and field. */
const typings = new Map();
/** @type {{key: string, fields: Field[], sync?: (part: Part) => void}} The key is empty for the guide. */
let form = { key: "unbuilt", fields: [] };

const chooser = withPhrasedTips(html("select", { class: "chooser", "aria-label": "Selected {node} or {arc}" }));
const formBody = html("div", { class: "form" });
const panel = html("aside", { class: "panel", "aria-label": "Form" }, chooser, formBody);

function commitForm() {
  for (const field of form.fields) field.commit();
}

function focusForm() {
  const input = formBody.querySelector("input");
  input?.focus({ preventScroll: true });
  input?.select();
}

function forgetTyping() {
  typings.clear();
  form = { key: "unbuilt", fields: [] };
}

/** Keeps the open form open when an edit changes its part's key. @param {string} key */
function followKey(key) {
  const typing = typings.get(form.key);
  if (!typing) return;
  typings.delete(form.key);
  typings.set((form.key = key), typing);
}

/** @typedef {(name: string, control: Control) => HTMLElement} AddField */

/** @param {HTMLElement[]} children */
function row(...children) {
  return html("div", { class: "row" }, ...children);
}

/** @typedef {{name: string, kind: string, roles: string[], label: string, help: string, blank: string}} Declared */

/** Controls for the declared fields that the form has not laid out by hand. @param {AddField} field @param {Declared[]} all */
function otherFields(field, all) {
  const others = all.filter(({ name }) => !form.fields.some((made) => made.name === name));
  const elements = others.map(({ name, kind, label, help, blank }) => {
    if (name === "pattern") return field(name, patternControl(label, help));
    if (kind === "bound") return field(name, boundControl(label, name === "stock" ? "what it holds at the start" : "", blank === "unlimited" ? blank : "none"));
    return field(name, kind === "flag" ? tickControl(label) : textControl(label, { number: kind !== "text", blank, help }));
  });
  const { sync } = form;
  form.sync = (part) => {
    sync?.(part);
    others.forEach(({ name, kind, roles }, i) => {
      const idle = (kind === "minutes" && !snapshot.timed) || (name === "pattern" && !snapshot.patterns.length && !part.pattern);
      elements[i].hidden = idle || !roles.includes(part.role ?? "junction");
    });
  };
  return elements;
}

/** @param {AddField} field */
function nodeForm(field) {
  const { terms } = snapshot;
  const roles = radioControl("Role", [
    ["junction", phrased("Junction or {store}"), phrased("{} With {storage}, it is {a store}.", terms.Junction)],
    ["source", phrased("{Source}"), terms.Source],
    ["sink", phrased("{Sink}"), terms.Sink],
  ]);
  const { consumed, period } = snapshot;
  const help = snapshot.fields.nodes.find(({ name }) => name === "priority")?.help;
  const keeping = field("storage_cost", textControl("Cost per unit kept", { number: true, blank: "0" }));
  const priority = field("priority", textControl("Priority (1 first)", { number: true, blank: "none", help }));
  const ranks = row(keeping, priority);
  const within = ` in ${period || "one period"}`;
  const byRole = {
    source: field("supply", boundControl("Supply", consumed ? `what comes${within}` : "the most it can give out")),
    sink: field("demand", boundControl("Demand", consumed ? `what it needs${within}` : "the most it can take")),
    junction: field("storage", boundControl(phrased("{Storage}"), "the most it can keep", "none")),
  };
  const others = html("select", { "aria-label": "Connect to" });
  const connect = button({}, () => {
    commitForm();
    const from = selectedPart();
    if (from && others.value) addArc(from.id, others.value);
    focusForm();
  }, phrased("Add {arc}"));
  const connection = html("div", { class: "row bottom" }, labelledInput("Connect to", others), connect);
  form.sync = (node) => {
    for (const [role, element] of Object.entries(byRole)) element.hidden = role !== (node.role ?? "junction");
    keeping.hidden = Boolean(node.role) || !(node.store || node.storage_cost || node.priority !== undefined);
    priority.hidden = keeping.hidden && !(node.role === "sink" && (consumed || node.priority !== undefined));
    ranks.hidden = priority.hidden;
    connection.hidden = scene.nodes.length < 2;
    fillOptions(others, scene.nodes.filter(({ id }) => id !== node.id).map(({ id }) => [id, id]));
  };
  const first = [field("id", textControl("Name")), field("role", roles), ...Object.values(byRole)];
  const last = [
    field("throughput", boundControl("Throughput", "the most that may arrive")),
    connection,
    row(field("x", textControl("Position x")), field("y", textControl("Position y"))),
  ];
  const more = otherFields(field, snapshot.fields.nodes);
  return [...first, ...(consumed ? [...more, ranks] : [ranks, ...more]), ...last];
}

/** @param {AddField} field */
function arcForm(field) {
  const reverse = button({ title: "Reverse the direction", "aria-label": "Reverse the direction" }, () => {
    const arc = selectedPart();
    if (arc) submit({ do: "reverse", arc: JSON.parse(arc.key) });
  }, icon("reverse"));
  const help = "Counted from the start. Write it like 45 min, 6 h or 2 days.";
  const times = snapshot.consumed
    ? row(
        field("time", textControl("Time to cross", { blank: "0", help: "Write it like 45 min or 6 h." })),
        field("closes", textControl("Closed from", { blank: "e.g. 6 h", help })),
        field("reopens", textControl("Closed until", { blank: "e.g. 2 days", help })),
      )
    : row(
        field("time", textControl("Minutes to cross", { number: true, blank: "0" })),
        field("closes", textControl("Closes at minute", { number: true, blank: "never", help: "Everything must have crossed by then." })),
      );
  form.sync = () => (times.hidden = !snapshot.timed);
  return [
    field("capacity", boundControl("Capacity", `the most it can carry${snapshot.consumed && snapshot.period ? ` in ${snapshot.period}` : ""}`)),
    row(
      field("cost", textControl("Cost per unit", { number: true, blank: "0" })),
      field("minimum", textControl("Minimum flow", { number: true, blank: "0", help: snapshot.terms.Minimum })),
    ),
    times,
    html("div", { class: "row bottom" }, field("from", nodeControl("From")), reverse, field("to", nodeControl("To"))),
    field("two_way", tickControl("Two-way: can be used in either direction")),
    field("name", textControl("Name", { blank: "optional, such as Mill Road" })),
    ...otherFields(field, snapshot.fields.arcs),
  ];
}

function guide() {
  const entry = (/** @type {Node} */ symbol, /** @type {string} */ name, /** @type {string} */ text) =>
    html("li", {}, symbol, html("span", {}, html("strong", {}, phrased(name)), ` ${text}`));
  const line = (/** @type {string} */ look) => svg("svg", { viewBox: "0 0 24 24", class: "icon" }, svg("path", { class: `arc ${look}`, d: "M1 12H22M16 7L22 12L16 17" }));
  const keys = [
    ["Ctrl+Z, Ctrl+Y", "undo, redo"],
    ["S, J, T, K", "add {a source}, junction, {store}, {sink}"],
    ["C, V", "connect, select"],
    ["Enter, Esc", "go to the form, go back"],
    ["Delete", "delete the selection"],
    ["Arrows", "move the selection, or the view"],
    ["+, −, F", "zoom in, zoom out, fit"],
    ["Shift+drag", "select several {nodes}"],
  ];
  return [
    html("p", {}, phrased("Click {a node} or {an arc} to see and change its values.")),
    html(
      "ul",
      { class: "legend" },
      entry(symbolIcon("source"), "{Source}", "where the flow starts"),
      entry(symbolIcon("junction"), "Junction", "passes it on"),
      entry(symbolIcon("store"), "{Store}", "can keep some of it"),
      entry(symbolIcon("sink"), "{Sink}", "the destination"),
      ...(snapshot.overTime
        ? [entry(line("used"), "5", "is used, and has a capacity of 5"), entry(line("idle"), "5", "is not used")]
        : [
            entry(line("used"), "3 / 5", "carries 3, of a capacity of 5"),
            entry(line("full"), "5 / 5", "is full"),
            entry(line("idle"), "0 / 5", "carries nothing"),
          ]),
    ),
    html(
      "details",
      {},
      html("summary", {}, "Keyboard shortcuts"),
      html("dl", {}, ...keys.flatMap(([key, does]) => [html("dt", {}, key), html("dd", {}, phrased(does))])),
    ),
  ];
}

/** @param {Part | undefined} part */
function buildForm(part) {
  form = { key: part?.key ?? "", fields: [] };
  const typing = typings.get(form.key) ?? new Map();
  if (part) typings.set(part.key, typing);
  /** @type {AddField} */
  const field = (name, control) => {
    const made = new Field(name, control, typing);
    form.fields.push(made);
    return made.element;
  };
  formBody.replaceChildren(...(part ? (isNode(part) ? nodeForm : arcForm)(field) : guide()));
  panel.scrollTop = 0;
}

/** The whole list is made only while the chooser is in use: it can hold thousands of entries. @param {boolean} whole */
function fillChooser(whole) {
  const part = selectedPart();
  const nothing = selection.size > 1 ? `${selection.size} selected: drag or delete them` : "Nothing selected";
  const parts = whole ? [...scene.parts.values()] : part ? [part] : [];
  const entry = (/** @type {Part} */ one) => [one.key, `${phrased(isNode(one) ? KIND_NAMES[kindOf(one)] : "{Arc}")}: ${titleOf(one)}`];
  fillOptions(chooser, [["", nothing], ...parts.map(entry)]);
  chooser.value = part?.key ?? "";
}

function refreshPanel() {
  const part = selectedPart();
  for (const key of typings.keys()) if (!scene.parts.has(key)) typings.delete(key);
  if (form.key !== (part?.key ?? "")) buildForm(part);
  fillChooser(scene.parts.size < 200 || chooser.matches(":focus"));
  if (!part) return;
  form.sync?.(part);
  for (const field of form.fields) field.sync(part);
}

for (const type of ["focus", "pointerdown"]) chooser.addEventListener(type, () => fillChooser(true));
chooser.addEventListener("change", () => {
  select([chooser.value]);
  selectedParts().forEach(reveal);
});
