// A row of inputs for each value that can be set.

import { element, find, findAll, showFault } from "./dom.js";

/** @typedef {(value: string | null) => void} Setter Null goes back to the script's own value. */

/** A range no longer than this, such as 0..1, takes fractions even if its ends are whole. */
const FEW_STEPS = 8;

/** Where the slider for the depth ends, unless the tree is deeper. The preview holds no more. */
const USUAL_DEEPEST = 20;

/** How many rows have been made, so that each has its own id. */
let rowCount = 0;

/**
 * @param {string} name
 * @param {HTMLElement[]} inputs
 * @param {string} [help]
 */
function row(name, [main, ...others], help) {
  main.id = `control-${rowCount}`;
  rowCount += 1;
  for (const input of others) input.ariaLabel ??= `${name}, exactly`;
  const line = element("div", { className: "control" });
  line.dataset.name = name;
  line.append(element("label", { textContent: name, htmlFor: main.id }), main, ...others);
  line.append(element("small", { className: "fault", hidden: true }));
  if (help) line.append(element("small", { className: "help", textContent: help }));
  return line;
}

/** @param {ParentNode} line */
const boxIn = (line) => find("[type=number], [type=text]", line);

/**
 * @param {Element} inside A row, or any of its inputs.
 * @param {string} cause Empty if the row's value is right.
 */
function mark(inside, cause) {
  const line = /** @type {Element} */ (inside.closest(".control"));
  showFault(boxIn(line), find(".fault", line), cause);
}

/**
 * @param {number} depth
 * @param {Setter} set
 */
export function depthRow(depth, set) {
  const range = [Math.min(1, depth), Math.max(USUAL_DEEPEST, depth)];
  const inputs = numberInputs(depth, range, 1, (typed) => {
    if (typed === null || /^\d{1,9}$/.test(typed)) set(typed);
    else mark(inputs[0], "the depth is a whole number of 0 or more");
  });
  return row("depth", inputs);
}

/**
 * A box for the seed, and a button that picks another.
 * @param {string} seed
 * @param {Setter} set
 */
export function seedRow(seed, set) {
  const box = element("input", { type: "text", inputMode: "numeric", value: seed });
  const shuffle = element("button", { type: "button", textContent: "Shuffle" });
  shuffle.ariaLabel = "Shuffle";
  box.onchange = () => {
    const typed = box.value.trim();
    if (/^\d*$/.test(typed) && BigInt(typed) < 2n ** 64n) set(typed || null);
    else mark(box, "the seed is a whole number of up to 19 digits");
  };
  shuffle.onclick = () => {
    box.value = `${Math.floor(Math.random() * 1e6)}`;
    set(box.value);
  };
  return row("seed", [box, shuffle]);
}

/**
 * @param {import("./tree.js").Parameter} parameter
 * @param {{cause: string, typed?: string} | null} refusal Of the value that was last entered.
 * @param {Setter} set Takes the value as `-D` would.
 */
export function parameterRow({ name, value, own, range, help }, refusal, set) {
  let inputs;
  if (typeof value === "number") {
    // The slider follows the script's own value, so that dragging it does not move its ends.
    const [min, max] = range ?? rangeAround(Number(own));
    const isWhole = [own, min, max].every(Number.isInteger) && max - min > FEW_STEPS;
    // Otherwise a step is the power of ten that gives from 100 to 1,000 of them.
    const step = isWhole ? 1 : 10 ** Math.floor(Math.log10((max - min || 1) / 100));
    inputs = numberInputs(value, [Math.min(min, value), Math.max(max, value)], step, set);
  } else {
    inputs = vectorInputs(name, value, set);
  }
  const line = row(name, inputs, help);
  if (refusal) {
    boxIn(line).value = refusal.typed ?? "";
    mark(line, refusal.cause);
  }
  return line;
}

/**
 * Shows these rows. If they have the same names as the old rows, an old row that the user is typing in
 * or dragging is kept, so that it does not lose the focus.
 * @param {HTMLElement[]} rows
 */
export function showRows(rows) {
  const shown = findAll("#controls > *");
  const areAlike =
    shown.length === rows.length &&
    shown.every((old, index) => old.dataset.name === rows[index].dataset.name);
  if (!areAlike) {
    find("#controls").replaceChildren(...rows);
    return;
  }
  for (const [index, old] of shown.entries()) {
    const fresh = rows[index];
    if (!old.matches(":focus-within, :has(:active)")) {
      old.replaceWith(fresh);
      continue;
    }
    mark(old, find(".fault", fresh).textContent ?? "");
    // What stands beside a box shows what the tree has made of the typed value.
    const beside = "[type=range], [type=color]";
    if (boxIn(old).matches(":focus") && find(beside, old) && find(beside, fresh)) {
      const { min, max, value } = find(beside, fresh);
      Object.assign(find(beside, old), { min, max, value });
    }
  }
}

/**
 * A slider, and a box for the exact number.
 * @param {number} value
 * @param {number[]} range
 * @param {number} step
 * @param {Setter} set
 */
function numberInputs(value, [min, max], step, set) {
  const slider = element("input", {
    type: "range",
    min: `${min}`,
    max: `${max}`,
    step: `${step}`,
    value: `${value}`,
  });
  const box = element("input", { type: "number", step: "any", value: `${shortened(value)}` });
  slider.oninput = () => {
    box.value = slider.value;
    set(slider.value);
  };
  box.onchange = () => {
    if (box.validity.badInput) mark(box, "this is not a number");
    else set(box.value || null);
  };
  return [slider, box];
}

/** @param {number} value */
const shortened = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(4)));

/**
 * The ends of the slider for a number that has no range of its own.
 * @param {number} value
 */
function rangeAround(value) {
  if (value > 0) return [0, 2 * value];
  if (value < 0) return [2 * value, -value];
  return [0, 1];
}

/**
 * A box for three numbers, with a colour picker if they could be a colour.
 * @param {string} name
 * @param {number[]} vector
 * @param {Setter} set
 */
function vectorInputs(name, vector, set) {
  const box = element("input", { type: "text", value: vector.map(shortened).join(", ") });
  box.onchange = () => set(box.value.trim() || null);
  if (vector.some((component) => component < 0 || component > 1)) {
    box.className = "wide";
    return [box];
  }
  const picker = element("input", {
    type: "color",
    value: hexOf(vector),
    ariaLabel: `${name}, as a colour`,
  });
  picker.oninput = () => {
    box.value = channelsOf(picker.value).join(", ");
    set(box.value);
  };
  return [box, picker];
}

/** @param {number[]} channels Each from 0 to 1. */
function hexOf(channels) {
  const bytes = channels.map((channel) => Math.round(channel * 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string} hex As `#rrggbb`. */
function channelsOf(hex) {
  const pairs = [hex.slice(1, 3), hex.slice(3, 5), hex.slice(5, 7)];
  return pairs.map((pair) => Number((parseInt(pair, 16) / 255).toFixed(3)));
}
