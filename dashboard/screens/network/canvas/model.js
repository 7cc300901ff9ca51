// The network as the canvas knows it, and what an edit will do to it. The server has the last word; the prediction only
// lets the picture follow the mouse without waiting.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {"source" | "junction" | "store" | "sink"} Kind
 * @typedef {{key: string, label?: string, share?: number, [field: string]: any}} Part
 *   A record of the network file. `key` is the JSON of how edits name it: an id, or [from, to, rank among its parallels].
 * @typedef {Part & Point & {id: string, role?: string, store?: boolean}} NodePart
 * @typedef {Part & {from: string, to: string, two_way?: boolean, name?: string, look?: string}} ArcPart
 * @typedef {{nodes: NodePart[], arcs: ArcPart[], parts: Map<string, Part>, named: Map<string, NodePart>}} Scene
 * @typedef {{do: string, [detail: string]: any}} Edit
 */

/** @type {Record<Kind, string>} */
const KIND_NAMES = { source: "{Source}", junction: "Junction", store: "{Store}", sink: "{Sink}" };

/** @param {Record<string, any>[]} nodeRecords @param {Record<string, any>[]} arcRecords @returns {Scene} */
function makeScene(nodeRecords, arcRecords) {
  const nodes = nodeRecords.map((node) => /** @type {NodePart} */ ({ ...node, key: JSON.stringify(node.id) }));
  const seen = new Map();
  const arcs = arcRecords.map((arc) => {
    const ends = `${arc.from}\n${arc.to}`;
    const rank = seen.get(ends) ?? 0;
    seen.set(ends, rank + 1);
    return /** @type {ArcPart} */ ({ ...arc, key: JSON.stringify([arc.from, arc.to, rank]) });
  });
  const parts = new Map([...nodes, ...arcs].map((part) => [part.key, part]));
  return { nodes, arcs, parts, named: new Map(nodes.map((node) => [node.id, node])) };
}

/** @param {Part} part @returns {part is NodePart} */
function isNode(part) {
  return !("from" in part);
}

/** @param {NodePart} node @returns {Kind} */
function kindOf(node) {
  if (node.role === "source" || node.role === "sink") return node.role;
  return node.store ? "store" : "junction";
}

/** @param {Part} part */
function titleOf(part) {
  // Between two right-to-left names, the arrow would point at the wrong one.
  const apart = (/** @type {string} */ name) => (/[\u0590-\u08ff\u200f\u202a-\u202e\ufb1d-\ufefc]/.test(name) ? `\u2068${name}\u2069` : name);
  if (isNode(part)) return apart(part.id);
  const ends = `${apart(part.from)} ${part.two_way ? "↔" : "→"} ${apart(part.to)}`;
  return part.name ? `${apart(part.name)} (${ends})` : ends;
}

/** @param {Scene} scene @param {Kind} kind */
function freeName(scene, kind) {
  const name = phrased(KIND_NAMES[kind]);
  let count = 1;
  while (scene.named.has(`${name} ${count}`)) count += 1;
  return `${name} ${count}`;
}

/** @param {Scene} scene @param {Edit} edit @param {number} newCapacity @returns {Scene} */
function predict(scene, edit, newCapacity) {
  /** @type {{nodes: Record<string, any>[], arcs: Record<string, any>[]}} */
  let { nodes, arcs } = scene;
  const key = JSON.stringify(edit.node ?? edit.arc);
  /** @param {Record<string, any>[]} parts @param {(part: Record<string, any>) => object} change */
  const changed = (parts, change) => parts.map((part) => (part.key === key ? { ...part, ...change(part) } : part));

  if (edit.do === "add_node" && !scene.named.has(edit.id)) {
    const kind = edit.kind === "store" ? { store: true, storage: "unlimited" } : { role: edit.kind };
    nodes = [...nodes, { id: edit.id, x: edit.x, y: edit.y, ...kind }];
  } else if (edit.do === "add_arc" && scene.named.has(edit.from) && scene.named.has(edit.to)) {
    arcs = [...arcs, { from: edit.from, to: edit.to, capacity: newCapacity }];
  } else if (edit.do === "move") {
    const places = new Map(Object.entries(edit.places).map(([id, [x, y]]) => [id, { x, y }]));
    nodes = nodes.map((node) => ({ ...node, ...places.get(node.id) }));
  } else if (edit.do === "delete") {
    const names = new Set(edit.nodes);
    const keys = new Set(edit.arcs.map((/** @type {unknown} */ arc) => JSON.stringify(arc)));
    nodes = nodes.filter((node) => !names.has(node.id));
    arcs = arcs.filter((arc) => !keys.has(arc.key) && !names.has(arc.from) && !names.has(arc.to));
  } else if (edit.do === "reverse") {
    arcs = changed(arcs, (arc) => ({ from: arc.to, to: arc.from }));
  } else if (edit.field === "id") {
    const id = edit.value.trim().replace(/\s+/g, " ").normalize("NFC"); // as the server will write it
    if (!id || scene.named.has(id) || /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(id)) return scene;
    const renamed = (/** @type {string} */ name) => (name === edit.node ? id : name);
    nodes = changed(nodes, () => ({ id }));
    arcs = arcs.map((arc) => ({ ...arc, from: renamed(arc.from), to: renamed(arc.to) }));
  } else if (edit.field === "role") {
    nodes = changed(nodes, () => ({ role: edit.value }));
  } else if ((edit.field === "from" || edit.field === "to") && scene.named.has(edit.value)) {
    arcs = changed(arcs, () => ({ [edit.field]: edit.value }));
  } else {
    return scene;
  }
  return makeScene(nodes, arcs);
}
