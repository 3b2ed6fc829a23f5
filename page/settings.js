// What the tree's controls have set: its depth, its seed and its parameters.

/** @typedef {import("./tree.js").Tree} Tree */

/** These stand for the depth and the seed among the names of parameters, which have no dashes. */
export const DEPTH = "--depth";
export const SEED = "--seed";

export class Settings {
  /**
   * By name, as typed. A parameter may have two values, so that if the second is refused, the first
   * still holds.
   * @type {Map<string, string[]>}
   */
  values = new Map();
  /** The script's own values in the last good tree, as JSON. @type {Map<string, string>} */
  own = new Map();
  /** The settings that the last good tree took. @type {string[]} */
  accepted = [];
  /**
   * Values that gave way to an edit of the script, each with the script's own value before that edit.
   * @type {Map<string, {own: string, values: string[]}>}
   */
  setAside = new Map();

  /** @param {{depth: number | null, seed: string | null, set: string[]}} stored */
  constructor({ depth, seed, set }) {
    if (depth !== null) this.values.set(DEPTH, [`${depth}`]);
    if (seed !== null) this.values.set(SEED, [seed]);
    for (const setting of set) {
      const [, name, value] = setting.match(/^([^-=][^=]*)=(.*)$/s) ?? [];
      if (name) this.values.set(name, [...(this.values.get(name) ?? []), value]);
    }
  }

  get stored() {
    const depth = this.latest(DEPTH);
    const set = [];
    for (const [name, values] of this.values) {
      if (name !== DEPTH && name !== SEED) set.push(...values.map((value) => `${name}=${value}`));
    }
    return { depth: depth ? Number(depth) : null, seed: this.latest(SEED) ?? null, set };
  }

  /** @param {string} name */
  latest(name) {
    return this.values.get(name)?.at(-1);
  }

  /**
   * @param {string} name
   * @param {string | null} value Null goes back to the script's own.
   */
  set(name, value) {
    const accepted = this.accepted.find((setting) => setting.startsWith(`${name}=`));
    const fallback = accepted ? [accepted.slice(name.length + 1)] : [];
    if (value === null) this.values.delete(name);
    else this.values.set(name, [...fallback, value]);
    this.setAside.delete(name);
  }

  /**
   * Whoever edits a value in the script means it to show, so its control gives way. If the edit was a
   * slip, and is undone, the control's value comes back.
   * @param {Tree} tree
   * @returns {boolean} Whether any value has changed.
   */
  follow(tree) {
    const own = new Map(tree.parameters.map((each) => [each.name, JSON.stringify(each.own)]));
    own.set(DEPTH, `${tree.ownDepth}`).set(SEED, tree.ownSeed);
    let hasChanged = false;
    for (const [name, before] of this.own) {
      const values = this.values.get(name);
      if (!values || own.get(name) === before) continue;
      this.setAside.set(name, { own: before, values });
      this.values.delete(name);
      hasChanged = true;
    }
    for (const [name, aside] of this.setAside) {
      if (own.get(name) !== aside.own) continue;
      this.values.set(name, aside.values);
      this.setAside.delete(name);
      hasChanged = true;
    }
    this.own = own;
    this.accepted = tree.set;
    return hasChanged;
  }
}
