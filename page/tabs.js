// The three tabs, each with a form for its command.

import { find } from "./dom.js";
import { Form } from "./form.js";
import { LAYOUTS } from "./layout.js";

const COMMANDS = Object.keys(LAYOUTS);

export class Tabs {
  /** The command of the tab that is shown. */
  command = COMMANDS[0];
  /** @type {Record<string, Form>} */
  forms = {};

  /**
   * @param {Record<string, import("./field.js").Definition[]>} definitions By command.
   * @param {() => void} changed
   */
  constructor(definitions, changed) {
    /** @param {number} index It wraps round at either end. */
    const choose = (index) => {
      this.select(COMMANDS[(index + COMMANDS.length) % COMMANDS.length]);
      find(`#tab-${this.command}`).focus();
      changed();
    };
    for (const [index, command] of COMMANDS.entries()) {
      this.forms[command] = new Form(command, definitions[command], changed);
      find("#options").append(this.forms[command].element);
      const tab = find(`#tab-${command}`);
      tab.onclick = () => choose(index);
      tab.onkeydown = (event) => {
        const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        choose(next);
      };
    }
  }

  /** The form that is shown. */
  get form() {
    return this.forms[this.command];
  }

  /** @param {string} chosen */
  select(chosen) {
    this.command = COMMANDS.includes(chosen) ? chosen : COMMANDS[0];
    find("#panel").setAttribute("aria-labelledby", `tab-${this.command}`);
    for (const command of COMMANDS) {
      const isShown = command === this.command;
      const tab = find(`#tab-${command}`);
      tab.ariaSelected = `${isShown}`;
      tab.tabIndex = isShown ? 0 : -1;
      this.forms[command].element.hidden = !isShown;
    }
  }

  /** What was entered, by command. */
  get entered() {
    return Object.fromEntries(COMMANDS.map((each) => [each, { ...this.forms[each].entered }]));
  }

  /** @param {Record<string, object | undefined>} entered */
  restore(entered) {
    for (const command of COMMANDS) this.forms[command].restore(entered[command]);
  }
}
