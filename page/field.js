// The control for one option of a tab.

import { element, sentence, showFault } from "./dom.js";

/**
 * @typedef {object} Definition An option, as the command describes it.
 * @property {string} name Its long flag.
 * @property {string} help
 * @property {string | null} default A value, or a phrase such as "the scene's own".
 * @property {boolean} isSwitch
 * @property {boolean} isList Whether it takes several of its choices, with commas between.
 * @property {{name: string, help: string | null}[]} choices
 */

/** Milliseconds of calm after which what is being typed counts as entered. */
const TYPING_PAUSE = 600;

/** The most letters of a default that fit in the control. A longer one goes into the help. */
const SHORT_DEFAULT = 12;

export class Field {
  row = element("div", { className: "field" });
  help = element("small", {});
  fault = element("small", { className: "fault", hidden: true });
  typingTimer = 0;

  /**
   * @param {string} command
   * @param {Definition} definition
   * @param {import("./layout.js").Entry} entry
   * @param {(value: string | true | undefined) => void} set
   */
  constructor(command, definition, entry, set) {
    const { name, isSwitch, choices } = definition;
    const id = `${command}-${name}`;
    this.definition = definition;
    this.entry = entry;
    this.label = entry.label ?? sentence(name.replaceAll("-", " ")).slice(0, -1);
    this.input = /** @type {HTMLInputElement} */ (
      choices.length > 0 ? this.menu() : element("input", { type: isSwitch ? "checkbox" : "text" })
    );
    Object.assign(this.input, { id, name });
    this.help.id = `${id}-help`;
    this.input.setAttribute("aria-describedby", this.help.id);
    const label = element("label", { textContent: this.label, htmlFor: id });
    this.row.append(label, this.input, this.fault, this.help);

    const enter = () => {
      clearTimeout(this.typingTimer);
      this.typingTimer = 0;
      set((isSwitch ? this.input.checked : this.input.value.trim()) || undefined);
    };
    this.input.onchange = enter;
    if (this.input.type === "text") this.prepareBox(enter);
  }

  get hasShortDefault() {
    return (this.definition.default?.length ?? Infinity) <= SHORT_DEFAULT;
  }

  menu() {
    const { name, choices, isList, default: usual } = this.definition;
    const menu = element("select", {});
    if (name !== "format") menu.append(new Option(this.entry.unset ?? usual ?? "none", ""));
    const names = choices.map((choice) => choice.name);
    for (const choice of names) {
      const text = name === "format" ? choice.toUpperCase() : choice;
      if (choice !== usual) menu.append(new Option(text, choice));
    }
    if (isList) menu.append(new Option(names.join(" and "), names.join(",")));
    return menu;
  }

  /** @param {() => void} enter */
  prepareBox(enter) {
    const { input, entry } = this;
    const usual = this.hasShortDefault ? `${this.definition.default}` : "automatic";
    Object.assign(input, { placeholder: entry.unset ?? usual, spellcheck: false });
    Object.assign(input, { autocapitalize: "off", autocomplete: "off" });
    input.oninput = () => {
      this.fitBox();
      clearTimeout(this.typingTimer);
      this.typingTimer = setTimeout(enter, TYPING_PAUSE);
    };
    if (!entry.suggestions) return;
    const list = element("datalist", { id: `${input.id}-suggestions` });
    list.append(...entry.suggestions.map((text) => new Option(text)));
    input.setAttribute("list", list.id);
    this.row.append(list);
  }

  /** A long value widens the box, which then takes a line of its own. */
  fitBox() {
    this.input.style.setProperty("--letters", `${this.input.value.length}`);
  }

  /**
   * The value as this control can hold it, or nothing. It may come from a stranger's link.
   * @param {unknown} value
   * @returns {string | true | undefined}
   */
  accepted(value) {
    if (this.definition.isSwitch) return value === true || undefined;
    if (typeof value !== "string") return undefined;
    if (!(this.input instanceof HTMLSelectElement))
      return value.replace(/\p{C}/gu, "").trim() || undefined;
    const isOffered = [...this.input.options].some((option) => option.value === value);
    return (isOffered && value) || undefined;
  }

  /**
   * @param {string | true | undefined} value
   * @param {string} idleReason Why the value does not count, if it does not.
   * @param {(text: string) => string} inPlainWords
   */
  show(value, idleReason, inPlainWords) {
    const { input, definition } = this;
    if (definition.isSwitch) input.checked = value === true;
    else if (!this.typingTimer && input.value.trim() !== value) input.value = `${value ?? ""}`;
    this.fitBox();
    this.row.classList.toggle("idle", idleReason !== "");

    const chosen = definition.choices.find(({ name }) => name === (value ?? definition.default));
    let help = sentence(chosen?.help || definition.help);
    if (!chosen && definition.default && !this.hasShortDefault) {
      help += ` ${sentence(`If empty: ${definition.default}`)}`;
    }
    this.help.textContent = idleReason || inPlainWords(help);
  }

  /** @param {string} fault Empty if the value is right. */
  mark(fault) {
    showFault(this.input, this.fault, fault);
    if (fault) this.row.closest("details")?.setAttribute("open", "");
  }
}
