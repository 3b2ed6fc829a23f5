// The three tabs, and the flags that their options stand for.

import { find, findAll } from "./dom.js";

/** @typedef {Record<string, Record<string, string | boolean>>} Values By command, and then by control. */

const COMMANDS = findAll("form").map((form) => `${form.dataset.command}`);

/** @param {string} command */
const controls = (command) => findAll(`form[data-command=${command}] [name]`);

/** @param {string} word */
const quoted = (word) =>
  /^[\p{L}\p{N}_=.,-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** @type {(name: string, format: string) => string} */
export const fileName = (name, format) =>
  `${name.replace(/[^\p{L}\p{N}_-]/gu, "_").replace(/^-/, "_")}.${format}`;

export class Tabs {
  /** The command of the tab that is shown. */
  command = COMMANDS[0];
  /** The format to go back to after the style `lit`. */
  beforeLit = "";

  /** @param {() => void} changed */
  constructor(changed) {
    const choose = (/** @type {number} */ index) => {
      this.select(COMMANDS[(index + COMMANDS.length) % COMMANDS.length]);
      find(`#tab-${this.command}`).focus();
      changed();
    };
    COMMANDS.forEach((command, index) => {
      const tab = find(`#tab-${command}`);
      tab.onclick = () => choose(index);
      tab.onkeydown = (event) => {
        const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        choose(next);
      };
    });
    for (const form of findAll("form")) {
      form.onsubmit = (event) => event.preventDefault();
      form.onchange = () => {
        this.select(this.command);
        changed();
      };
    }
    this.select(this.command);
  }

  /**
   * Shows a tab, with those of its options that apply.
   * @param {string} chosen
   */
  select(chosen) {
    this.command = COMMANDS.includes(chosen) ? chosen : COMMANDS[0];
    find("#panel").setAttribute("aria-labelledby", `tab-${this.command}`);
    for (const command of COMMANDS) {
      const shown = command === this.command;
      Object.assign(find(`#tab-${command}`), {
        ariaSelected: `${shown}`,
        tabIndex: shown ? 0 : -1,
      });
      find(`form[data-command=${command}]`).hidden = !shown;
    }
    // Only a PNG can be lit.
    const [lit, format] = [
      this.control("draw", "style").value === "lit",
      this.control("draw", "format"),
    ];
    findAll("option", format).forEach(
      (option) => (option.disabled = lit && option.value !== "png"),
    );
    if (lit) [this.beforeLit, format.value] = [this.beforeLit || format.value, "png"];
    else if (this.beforeLit) [this.beforeLit, format.value] = ["", this.beforeLit];
    for (const label of findAll(`form[data-command=${this.command}] [data-when]`)) {
      const [name, ...values] = `${label.dataset.when}`.split(" ");
      const other = this.control(this.command, name);
      const value = other.closest("[hidden]") ? "" : other.value;
      label.hidden = values.length ? !values.includes(value || "-") : !value;
    }
  }

  /**
   * @param {string} command
   * @param {string} name
   */
  control(command, name) {
    return find(`form[data-command=${command}] [name=${name}]`);
  }

  get format() {
    return this.control(this.command, "format").value;
  }

  /** The shown tab's options but for the format, each as `--name` or `--name=value`. */
  get flags() {
    return controls(this.command).flatMap((control) => {
      const { name, type, checked } = control;
      const value = control.value.trim();
      if (
        name === "format" ||
        control.closest("[hidden]") ||
        !(type === "checkbox" ? checked : value)
      )
        return [];
      return name === "flag" ? `--${value}` : `--${name}${value && "="}${value}`;
    });
  }

  /**
   * The command line that writes the shown tab's file, word by word.
   * @param {{name: string, typed: string}} tree
   */
  commandLine({ name, typed }) {
    const words = this.flags.flatMap((flag) => flag.match(/^([^=]+)=([^-].*)$/s)?.slice(1) ?? flag);
    return [
      "boxwood",
      this.command,
      ...typed.split(" "),
      ...words.map(quoted),
      "-o",
      fileName(name, this.format),
    ];
  }

  /** @returns {Values} */
  get values() {
    const entry = (/** @type {HTMLInputElement} */ { name, type, checked, value }) => [
      name,
      type === "checkbox" ? checked : value,
    ];
    return Object.fromEntries(
      COMMANDS.map((command) => [command, Object.fromEntries(controls(command).map(entry))]),
    );
  }

  /** These may come from a stranger, so a control takes only what a user could have entered. */
  set values(values) {
    this.beforeLit = "";
    for (const command of COMMANDS) {
      find(`form[data-command=${command}]`).closest("form")?.reset();
      for (const control of controls(command)) {
        const value = values?.[command]?.[control.name];
        const offered = findAll("option", control).some((option) => option.value === value);
        if (control.type === "checkbox") control.checked = value === true;
        else if (typeof value === "string" && (offered || control.type === "text"))
          control.value = value.replace(/\p{C}/gu, "");
      }
    }
  }
}
