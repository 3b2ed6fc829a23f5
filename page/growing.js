// Keeps the tree and its controls in step with the script and the settings.

import { cancel, start } from "./activity.js";
import { worded } from "./advice.js";
import { depthRow, parameterRow, seedRow, showRows } from "./controls.js";
import { find, say } from "./dom.js";
import { CommandError } from "./messages.js";
import { DEPTH, SEED, Settings } from "./settings.js";
import { fetchTree } from "./tree.js";

/** @typedef {import("./tree.js").Tree} Tree */

/** Milliseconds between checks that cancel the request for a tree if it is out of date. */
const PATIENCE = 1000;

export class Growing {
  settings = new Settings({ depth: null, seed: null, set: [] });
  /** The options of the shown tab that change which parts grow. @type {object} */
  limits = {};
  /** The last good tree. @type {Tree | undefined} */
  tree;
  /** The request for a tree that is under way. @type {Promise<void> | undefined} */
  loading;
  /** Whether the tree is the one that the script and the controls ask for. */
  isCurrent = false;
  /** Whether anything has changed since the last request for a tree was sent. */
  hasChanged = false;

  /**
   * @param {import("./source.js").Source} source
   * @param {() => void} changed A setting has changed.
   * @param {(tree: Tree) => void} grown
   */
  constructor(source, changed, grown) {
    this.source = source;
    this.changed = changed;
    this.grown = grown;
  }

  /** @param {import("./work.js").Work} work */
  restore(work) {
    this.settings = new Settings(work);
    showRows([]);
  }

  get request() {
    const { name, text } = this.source;
    return { name, script: text, ...this.settings.stored, ...this.limits };
  }

  /** Fetches the tree. Changes made meanwhile are gathered into one more request. */
  load() {
    this.hasChanged = true;
    this.isCurrent = false;
    this.loading ??= this.loadUntilCurrent().finally(() => (this.loading = undefined));
  }

  async loadUntilCurrent() {
    while (this.hasChanged) {
      this.hasChanged = false;
      await start("tree", (signal) => this.fetch(signal));
    }
  }

  /** @param {AbortSignal} signal */
  async fetch(signal) {
    const { settings, source } = this;
    const checkTimer = setInterval(() => this.hasChanged && cancel("tree"), PATIENCE);
    let tree;
    try {
      tree = await fetchTree(this.request, source.words, signal);
    } catch (error) {
      // The depth or the seed may be what is wrong, so their controls must be there.
      if (!find("#controls").hasChildNodes()) this.showControls();
      const mistake = error instanceof CommandError && error.complaint.line && error.complaint;
      if (mistake) find("#diagnostic").replaceChildren(...worded(mistake));
      source.editor.mark(mistake || undefined);
      if (mistake) return;
      throw error;
    } finally {
      clearInterval(checkTimer);
    }
    source.editor.mark();
    const isOfOtherWork = settings !== this.settings;
    if (isOfOtherWork) return;
    if (settings.follow(tree)) {
      this.changed();
      return;
    }
    this.tree = tree;
    this.isCurrent = !this.hasChanged;
    say("#summary", tree.summary);
    say("#parts", `${tree.count.toLocaleString("en")} ${tree.count === 1 ? "part" : "parts"}`);
    this.showControls(tree);
    this.grown(tree);
  }

  /** @param {Tree} [tree] */
  showControls(tree) {
    const { settings } = this;
    const setter = (/** @type {string} */ name) => (/** @type {string | null} */ value) => {
      this.settings.set(name, value);
      this.changed();
    };
    const rows = [
      depthRow(Number(settings.latest(DEPTH) ?? tree?.depth ?? 1), setter(DEPTH)),
      seedRow(settings.latest(SEED) ?? tree?.ownSeed ?? "0", setter(SEED)),
    ];
    for (const parameter of tree?.parameters ?? []) {
      const { name } = parameter;
      const cause = tree?.refusals[name];
      const refusal = typeof cause === "string" ? { cause, typed: settings.latest(name) } : null;
      rows.push(parameterRow(parameter, refusal, setter(name)));
    }
    showRows(rows);
  }
}
