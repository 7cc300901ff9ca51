// The editor's state, and its line to the server. Edits are numbered, and stay in the outbox until the server has
// confirmed them. The module outlives a change of screen, so the outbox does too.

/**
 * @typedef {{number: number, message: string, box: number | null}} Refusal
 * @typedef {object} Snapshot What drawing.py sends.
 * @property {string} session
 * @property {string} client
 * @property {number} done
 * @property {Refusal[]} refusals
 * @property {string} undo
 * @property {string} redo
 * @property {number} percent
 * @property {string} unit
 * @property {number} stretch
 * @property {Record<string, {curve: number[], texts: string[]}>} estimates
 * @property {number} newCapacity
 * @property {Record<string, string>} letters
 * @property {Record<string, string>} terms
 * @property {Record<string, string>} marks
 * @property {Record<"nodes" | "arcs", Declared[]>} fields
 * @property {boolean} timed
 * @property {boolean} overTime Whether the main question is over time, so that the labels are capacities alone.
 * @property {boolean} consumed Whether it is of water or supplies, which are needed again and again.
 * @property {string} period
 * @property {string[]} patterns
 * @property {Record<string, string>} colours
 * @property {Record<string, any>[]} nodes
 * @property {Record<string, any>[]} arcs
 */

const CLIENT = crypto.getRandomValues(new Uint32Array(2)).join("-");

/** @type {Snapshot} */
let snapshot;
/** The server's network, with the outbox's edits predicted on top. */
let scene = makeScene([], []);
/** @type {Set<string>} The keys of the selected parts. */
let selection = new Set();
/** @type {{edit: Edit, onAnswer?: (refusal?: Refusal) => void}[]} */
let outbox = [];
let lastNumber = 0;
/** @type {string | undefined} The part whose plots the server was last asked for. */
let plotted;
/** @type {(name: string, value: object) => void} */
let sendState;

function selectedParts() {
  return [...selection].flatMap((key) => scene.parts.get(key) ?? []);
}

function selectedPart() {
  return selection.size === 1 ? selectedParts()[0] : undefined;
}

function sendMessage() {
  plotted = selectedPart()?.key;
  sendState("message", {
    session: snapshot.session,
    client: CLIENT,
    edits: outbox.map(({ edit }) => edit),
    selected: JSON.parse(plotted ?? "null"),
  });
}

/** @param {Edit} edit @param {(refusal?: Refusal) => void} [onAnswer] */
function submit(edit, onAnswer = (refusal) => refusal && (complaint = refusal.message)) {
  outbox.push({ edit: { ...edit, number: ++lastNumber }, onAnswer });
  const part = selectedPart();
  const before = [...scene.parts.keys()];
  scene = predict(scene, edit, snapshot.newCapacity);
  if (edit.do === "add_node") selection = new Set(scene.nodes.slice(-1).map((node) => node.key));
  else if (edit.do === "add_arc") selection = new Set(scene.arcs.slice(-1).map((arc) => arc.key));
  else if (edit.do === "delete") selection = new Set();
  else if (part) {
    // A new name or a new end changes the part's key, but not its place in the list.
    const key = [...scene.parts.keys()][before.indexOf(part.key)];
    selection = new Set([key]);
    followKey(key);
  }
  complaint = "";
  sendMessage();
  refresh();
}

/** @param {Snapshot} next @param {boolean} remounted */
function receive(next, remounted) {
  const restarted = next.session !== snapshot?.session;
  snapshot = next;
  if (useMarks(next.marks)) form.key = "unbuilt";
  const done = next.client === CLIENT ? next.done : 0;
  const answered = outbox.filter(({ edit }) => edit.number <= done);
  outbox = outbox.slice(answered.length);
  scene = outbox.reduce((now, { edit }) => predict(now, edit, next.newCapacity), makeScene(next.nodes, next.arcs));
  selection = new Set(selectedParts().map((part) => part.key));
  for (const { edit, onAnswer } of answered) onAnswer?.(next.refusals.find(({ number }) => number === edit.number));
  if (restarted || remounted) {
    plotted = undefined;
    if (outbox.length) sendMessage();
  }
}

/** @param {string[]} keys */
function select(keys) {
  commitForm();
  selection = new Set(keys.filter((key) => scene.parts.has(key)));
  refresh();
}

/** @param {Kind} kind @param {Point} place */
function addNode(kind, place) {
  commitForm();
  submit({ do: "add_node", id: freeName(scene, kind), kind, ...place });
}

/** @param {string} from @param {string} to */
function addArc(from, to) {
  commitForm();
  submit({ do: "add_arc", from, to });
}

/** @param {Map<string, Point>} places by node id */
function moveNodes(places) {
  submit({ do: "move", places: Object.fromEntries([...places].map(([id, { x, y }]) => [id, [x, y]])) });
}

function deleteSelection() {
  commitForm();
  const parts = selectedParts();
  const arcs = parts.filter((part) => !isNode(part)).map((arc) => JSON.parse(arc.key));
  if (parts.length) submit({ do: "delete", nodes: parts.filter(isNode).map((node) => node.id), arcs });
}

/** @param {"undo" | "redo"} direction */
function travel(direction) {
  commitForm();
  forgetTyping();
  submit({ do: direction });
}
