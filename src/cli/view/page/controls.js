// A row of inputs for each value that can be set.

import { element } from "./dom.js";

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {number | number[] | string} value A string is a seed, which may not fit a number.
 * @property {[number, number] | null} range
 * @property {string} help
 */

/** @typedef {(value: string) => void} Setter */

let rows = 0;

/**
 * @param {Control} control
 * @param {Setter} set Takes the value as `-D` would.
 */
export function row(control, set) {
  const { name, value, help } = control;
  const make =
    typeof value === "number"
      ? numberInputs
      : typeof value === "string"
        ? seedInputs
        : vectorInputs;
  /** @type {HTMLElement[]} */
  const inputs = make(control, set);
  inputs[0].id = `control-${rows++}`;
  inputs.slice(1).forEach((input) => (input.ariaLabel ??= `${name}, exactly`));
  const line = element("div", { className: "control" });
  line.dataset.name = name;
  line.append(element("label", { textContent: name, htmlFor: inputs[0].id }), ...inputs);
  if (help) line.append(element("small", { textContent: help }));
  return line;
}

/**
 * @param {Control} control
 * @param {Setter} set
 */
function numberInputs({ value, range }, set) {
  const number = Number(value);
  const span = Math.abs(number) || 1;
  const [min, max] = range ?? [
    Math.min(0, 2 * number),
    Math.max(2 * number, number < 0 ? span : 0) || 1,
  ];
  const whole = [number, min, max].every(Number.isInteger) && max - min > 8;
  const step = whole ? 1 : 10 ** Math.floor(Math.log10((max - min || 1) / 100));
  const slider = element("input", {
    type: "range",
    min: `${min}`,
    max: `${max}`,
    step: `${step}`,
    value: `${value}`,
  });
  const box = element("input", {
    type: "number",
    step: "any",
    value: `${Number(number.toPrecision(4))}`,
  });
  if (Number.isInteger(number)) box.value = `${number}`;
  slider.oninput = () => set((box.value = slider.value));
  box.onchange = () => box.value && set((slider.value = box.value));
  return [slider, box];
}

/**
 * @param {Control} control
 * @param {Setter} set
 */
function seedInputs({ value }, set) {
  const box = element("input", { inputMode: "numeric", value: `${value}` });
  const another = element("button", {
    type: "button",
    textContent: "Shuffle",
    ariaLabel: "Shuffle",
  });
  box.onchange = () => set(box.value || "0");
  another.onclick = () => set((box.value = `${Math.floor(Math.random() * 1e6)}`));
  return [box, another];
}

/**
 * Three numbers, with a colour picker if they could be a colour.
 * @param {Control} control
 * @param {Setter} set
 */
function vectorInputs({ name, value }, set) {
  const vector = /** @type {number[]} */ (value);
  const box = element("input", { value: vector.join(", ") });
  box.onchange = () => set(box.value);
  if (vector.some((c) => c < 0 || c > 1)) return [Object.assign(box, { className: "wide" })];

  const hex = (/** @type {number[]} */ colour) =>
    `#${colour
      .map((c) =>
        Math.round(c * 255)
          .toString(16)
          .padStart(2, "0"),
      )
      .join("")}`;
  const picker = element("input", {
    type: "color",
    value: hex(vector),
    ariaLabel: `${name}, as a colour`,
  });
  box.oninput = () => (picker.value = hex(box.value.split(",").map(Number)));
  picker.oninput = () => {
    const channels = [1, 3, 5].map((at) => parseInt(picker.value.slice(at, at + 2), 16) / 255);
    set((box.value = channels.map((c) => Number(c.toFixed(3))).join(", ")));
  };
  return [box, picker];
}
