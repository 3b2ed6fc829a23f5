// The options of one tab: their values, and which of them count.

import { element, findAll } from "./dom.js";
import { Field } from "./field.js";
import { LAYOUTS } from "./layout.js";

/** @typedef {import("./layout.js").Values} Values */

/** The heading of the options that the layout does not name. */
const OTHERS = "More";

/**
 * Options as `--name` or `--name=value`.
 * @param {Values} values
 */
export function flagsOf(values) {
  const flag = (/** @type {[string, string | true]} */ [name, value]) =>
    value === true ? `--${name}` : `--${name}=${value}`;
  return Object.entries(values).map(flag);
}

/**
 * @param {Values} values
 * @param {string[]} names
 * @returns {Values}
 */
export function without(values, names) {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));
}

export class Form {
  element = element("form", {});
  /** @type {Map<string, Field>} */
  fields = new Map();
  /** What was entered, the latest last. A value that does not count is kept for later. @type {Values} */
  entered = {};

  /**
   * @param {string} command
   * @param {import("./field.js").Definition[]} definitions
   * @param {() => void} changed
   */
  constructor(command, definitions, changed) {
    this.command = command;
    this.changed = changed;
    this.layout = LAYOUTS[command];
    this.element.dataset.command = command;
    this.element.onsubmit = (event) => event.preventDefault();

    this.element.append(...this.addFields(this.layout.usual, definitions));
    for (const [heading, entries] of Object.entries(this.layout.folded)) {
      this.fold(heading, this.addFields(entries, definitions));
    }
    const others = definitions.filter(({ name }) => !this.fields.has(name));
    const entries = Object.fromEntries(others.map(({ name }) => [name, {}]));
    this.fold(OTHERS, this.addFields(entries, others));
  }

  /**
   * @param {Record<string, import("./layout.js").Entry>} entries
   * @param {import("./field.js").Definition[]} definitions
   */
  addFields(entries, definitions) {
    const rows = [];
    for (const [name, entry] of Object.entries(entries)) {
      const definition = definitions.find((each) => each.name === name);
      if (!definition) continue;
      const field = new Field(this.command, definition, entry, (value) => {
        if (value === this.entered[name]) return;
        this.set(name, value);
        this.changed();
      });
      this.fields.set(name, field);
      rows.push(field.row);
    }
    return rows;
  }

  /**
   * @param {string} heading
   * @param {HTMLElement[]} rows
   */
  fold(heading, rows) {
    if (rows.length === 0) return;
    const details = element("details", {});
    details.append(element("summary", { textContent: heading }), ...rows);
    this.element.append(details);
  }

  /**
   * @param {string} name
   * @param {unknown} value Anything that the control cannot hold takes the option away.
   */
  set(name, value) {
    const accepted = this.fields.get(name)?.accepted(value);
    delete this.entered[name];
    if (accepted !== undefined) this.entered[name] = accepted;
    this.refresh();
  }

  /** @param {object} [values] From a link or from storage. */
  restore(values = this.layout.initial) {
    this.entered = {};
    for (const [name, value] of Object.entries(values)) {
      if (this.fields.has(name)) this.set(name, value);
    }
    this.mark({});
    this.refresh();
  }

  /** The values that count, in the order of their controls. The format is always among them. */
  get values() {
    let values = this.entered;
    // An option may need one that needs a third, so this goes on until nothing changes.
    for (let round = 0; round < this.fields.size; round++) {
      const next = this.valuesGiven(values);
      if (JSON.stringify(next) === JSON.stringify(values)) break;
      values = next;
    }
    return values;
  }

  /** @param {Values} others */
  valuesGiven(others) {
    /** @type {Values} */
    const values = {};
    for (const name of this.fields.keys()) {
      const counts = name in this.entered && !this.idleReason(name, others);
      if (counts) values[name] = this.entered[name];
    }
    const formats = this.formatsGiven(values);
    values.format = formats.find((format) => format === this.entered.format) ?? formats[0];
    return values;
  }

  /** @param {Values} values */
  formatsGiven(values) {
    const all = this.fields.get("format")?.definition.choices ?? [];
    return this.layout.formats(values) ?? all.map(({ name }) => name);
  }

  /**
   * Why an option does not count beside these values. It is empty if it does.
   * @param {string} name
   * @param {Values} values
   */
  idleReason(name, values) {
    const need = this.fields.get(name)?.entry.need;
    if (need && !need.isMet(values)) return `Only ${need.text}.`;
    const rivals = this.layout.rivals.find((names) => names.includes(name)) ?? [];
    const counting = Object.keys(this.entered).filter((each) => each in values || each === name);
    const winner = counting.filter((each) => rivals.includes(each)).at(-1);
    return winner && winner !== name ? `“${this.fields.get(winner)?.label}” takes its place.` : "";
  }

  refresh() {
    const { values } = this;
    const formats = this.formatsGiven(values);
    for (const [name, field] of this.fields) {
      const value = name === "format" ? values.format : this.entered[name];
      field.show(value, this.idleReason(name, values), (text) => this.inPlainWords(text));
      const isNeedMet = !field.entry.need || Boolean(field.entry.need.isMet(values));
      field.input.disabled = !isNeedMet;
      field.row.hidden = !isNeedMet && name in this.layout.usual;
      if (name !== "format") continue;
      field.row.hidden = field.definition.choices.length < 2;
      for (const option of findAll("option", field.input)) {
        option.disabled = !formats.includes(option.value);
      }
    }
    // A heading says how many of the options under it are set, since they may be out of sight.
    for (const details of findAll("details", this.element)) {
      const count = findAll("[name]", details).filter(({ name }) => name in values).length;
      findAll("summary", details)[0].dataset.count = count ? `${count} set` : "";
    }
  }

  /**
   * Sets the options as a fix says.
   * @param {Record<string, unknown>} changes
   */
  apply(changes) {
    const before = this.values;
    for (const [name, value] of Object.entries(changes)) this.set(name, value);
    // The fix is known to work beside the options that counted, and not beside any that it wakes.
    for (const name of Object.keys(this.entered)) {
      const hasWoken = !(name in before) && !(name in changes) && name in this.values;
      if (hasWoken) this.set(name, undefined);
    }
  }

  /** @param {Record<string, string>} faults By option. Any other option's mark is taken away. */
  mark(faults) {
    for (const [name, field] of this.fields) field.mark(this.inPlainWords(faults[name] ?? ""));
  }

  /**
   * The command's text, with the label of each control in place of its flag.
   * @param {string} text
   */
  inPlainWords(text) {
    return text.replace(/`?--([a-z]+(?:-[a-z]+)*)`?/g, (_, name) => {
      return `“${this.fields.get(name)?.label ?? name}”`;
    });
  }
}
