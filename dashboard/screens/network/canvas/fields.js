// One field of a form. The server checks every value; a refused one stays in its field with the reason under it.

const TYPING_PAUSE = 800; // milliseconds after which a number is taken without Enter

/**
 * @typedef {{value: any, refusal?: Refusal}} Typed A value that the server has not accepted, or not yet.
 * @typedef {object} Control
 * @property {HTMLElement} element
 * @property {() => any} read
 * @property {(typed: any) => void} write
 * @property {(stored: any) => any} [fromRecord] turns the record's value into what `write` takes
 * @property {(stored: any) => void} [decorate]
 * @property {HTMLElement} [inputs] what a refusal goes under, if not the whole element
 * @property {boolean} [eager] whether a pause in typing commits it
 */

class Field {
  /** @param {string} name @param {Control} control @param {Map<string, Typed>} typing shared by the part's fields */
  constructor(name, control, typing) {
    this.name = name;
    this.control = control;
    this.typing = typing;
    this.dirty = false;
    this.timer = 0;
    this.typingNumber = 0; // the same for a value and for what a pause made of its beginning
    /** @type {Typed | undefined} */
    this.typed = undefined;
    /** @type {unknown} The record's value that the control stands for. */
    this.shown = Symbol();
    this.message = html("p", { class: "refusal", id: `refusal-${name}`, role: "alert" });
    this.element = html("div", { class: "field", "data-field": name }, control.element);
    (control.inputs ?? control.element).after(this.message);
    this.element.addEventListener("input", () => {
      this.dirty = true;
      clearTimeout(this.timer);
      if (control.eager) this.timer = setTimeout(() => this.commit(true), TYPING_PAUSE);
    });
    this.element.addEventListener("change", () => this.commit());
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      this.commit();
      if (relatedTarget instanceof Node && this.element.contains(relatedTarget)) return;
      this.shown = Symbol(); // so that "2,500" is shown as it was understood
      setTimeout(refresh);
    });
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.revert());
  }

  commit(paused = false) {
    const [part, typing] = [selectedPart(), this.typingNumber || lastNumber + 1];
    this.typingNumber = paused ? typing : 0;
    clearTimeout(this.timer);
    if (!this.dirty || !part || !this.element.isConnected) return;
    this.dirty = false;
    /** @type {Typed} */
    const typed = (this.typed = { value: this.control.read() });
    this.typing.set(this.name, typed);
    const edit = { do: "set", [isNode(part) ? "node" : "arc"]: JSON.parse(part.key), field: this.name, value: typed.value, typing };
    submit(edit, (refusal) => {
      typed.refusal = refusal;
      if (this.typing.get(this.name) !== typed) return;
      if (!refusal) this.typing.delete(this.name);
      else if (!this.element.isConnected) complaint = `${shortened(titleOf(part), 40)} was not changed. ${refusal.message}`;
    });
  }

  revert() {
    this.typingNumber = 0;
    this.dirty = false;
    this.typing.delete(this.name);
    [this.typed, this.shown] = [undefined, Symbol()];
    board.focus({ preventScroll: true });
    refresh();
  }

  /** @param {Part} part */
  sync(part) {
    const { control } = this;
    const [typed, stored] = [this.typing.get(this.name), part[this.name]];
    if (!this.dirty) {
      // An accepted value is left as it was typed while the cursor is in it: "4." may be on its way to "4.5".
      const justAccepted = this.typed && !typed;
      if (typed && typed !== this.typed) control.write(typed.value);
      else if (justAccepted ? !this.element.matches(":focus-within") : !typed && stored !== this.shown) {
        control.write(control.fromRecord ? control.fromRecord(stored) : stored);
      }
      [this.typed, this.shown] = [typed, stored];
    }
    control.decorate?.(stored);
    const refusal = typed?.refusal;
    setText(this.message, refusal?.message ?? "");
    this.element.querySelectorAll("input").forEach((input, box) => {
      const wrong = refusal && (refusal.box ?? box) === box;
      setAttributes(input, { "aria-invalid": wrong || undefined, "aria-describedby": wrong ? this.message.id : undefined });
    });
  }
}

/** @param {string} label @param {HTMLElement} input @param {string} [help] */
function labelledInput(label, input, help) {
  return html("label", { title: help }, html("span", {}, label), input);
}

/** @param {Attributes} [attributes] */
function textInput(attributes) {
  return html("input", { type: "text", autocomplete: "off", spellcheck: false, ...attributes });
}

/** @param {string} label @param {{number?: boolean, blank?: string, help?: string}} [options] @returns {Control} */
function textControl(label, { number, blank, help } = {}) {
  const input = textInput({ placeholder: blank, inputmode: number ? "decimal" : undefined, dir: "auto" });
  return {
    element: labelledInput(label, input, help),
    read: () => input.value,
    write(value) {
      if (input.value !== String(value ?? "")) input.value = value ?? "";
    },
    eager: number,
  };
}

/** @param {string} label @returns {Control} */
function tickControl(label) {
  const input = html("input", { type: "checkbox" });
  const element = html("label", { class: "tick" }, input, label);
  return { element, read: () => input.checked, write: (value) => (input.checked = Boolean(value)) };
}

/** @param {string} label @param {[string, string, string][]} choices value, name and help; the first is the default @returns {Control} */
function radioControl(label, choices) {
  const inputs = choices.map(([value]) => html("input", { type: "radio", name: label, value }));
  const options = choices.map(([, name, help], i) => html("label", { title: help }, inputs[i], name));
  return {
    element: html("div", { class: "choices", role: "radiogroup", "aria-label": label }, ...options),
    read: () => inputs.find((input) => input.checked)?.value,
    write: (value) => inputs.forEach((input) => (input.checked = input.value === (value ?? choices[0][0]))),
  };
}

/** @param {HTMLSelectElement} list @param {string[][]} options value and text */
function fillOptions(list, options) {
  const signature = JSON.stringify(options);
  if (filledWith.get(list) === signature) return;
  filledWith.set(list, signature);
  const chosen = list.value;
  list.replaceChildren(...options.map(([value, text]) => new Option(shortened(text, 50), value, false, value === chosen)));
}

/** @type {WeakMap<HTMLSelectElement, string>} */
const filledWith = new WeakMap();

/** @param {string} label @param {string} help @returns {Control} */
function patternControl(label, help) {
  const list = html("select", { "aria-label": label });
  const fill = (/** @type {string} */ own = "") => fillOptions(list, [...new Set(["", ...snapshot.patterns, own])].map((name) => [name, name || "Steady"]));
  return {
    element: labelledInput(label, list, help),
    read: () => list.value,
    write(value) {
      fill(value);
      list.value = value ?? "";
    },
    decorate: fill,
  };
}

/** @param {string} label @returns {Control} */
function nodeControl(label) {
  const list = html("select", { "aria-label": label });
  const fill = () => fillOptions(list, scene.nodes.map(({ id }) => [id, id]));
  return {
    element: labelledInput(label, list),
    read: () => list.value,
    write(value) {
      fill();
      list.value = value;
    },
    decorate: fill,
  };
}
