// What a job made, as labelled figures and swatches, from the data of its summaries.

import { element } from "./dom.js";

/** @typedef {Record<string, any>} Summary The keys are those of `--message-format json`. */
/** @typedef {[string, (summary: Summary) => unknown]} Figure A label, and a value that is falsy if it says nothing. */

/** @type {(number: number, decimals?: number) => string} */
const rounded = (number, decimals = 0) =>
  number.toLocaleString("en", { maximumFractionDigits: number < 1 ? 2 : decimals });

/** @param {number} [number] */
const counted = (number) => number && rounded(number);

/** @param {number[]} [millimetres] */
function lengths(millimetres) {
  if (!millimetres) return undefined;
  if (Math.max(...millimetres) < 2000)
    return `${millimetres.map((each) => rounded(each, 1)).join(" × ")} mm`;
  return `${millimetres.map((each) => rounded(each / 1000, 2)).join(" × ")} m`;
}

/** @param {number} bytes */
const fileSize = (bytes) =>
  bytes < 1e6 ? `${rounded(Math.max(1, bytes / 1e3))} kB` : `${rounded(bytes / 1e6, 1)} MB`;

/** @type {Record<string, Figure[]>} By command. */
const FIGURES = {
  mesh: [
    ["Size", ({ size }) => lengths(size)],
    ["Parts", ({ parts }) => counted(parts)],
    ["Objects", ({ meshes }) => counted(meshes?.[0].objects)],
    ["Bones", ({ bones }) => counted(bones)],
  ],
  solid: [
    ["Size", ({ assembled_size, size }) => lengths(assembled_size ?? size)],
    ["Each half", ({ half_size }) => lengths(half_size)],
    ["Pieces", ({ pieces }) => counted(pieces)],
    ["Plates", ({ plates }) => counted(plates)],
    ["Filament", ({ filament_grams: grams }) => grams && `${rounded(grams)} g`],
    [
      "Support",
      ({ support }) => (support === 0 ? "none" : support && `${rounded(support / 1000, 1)} cm³`),
    ],
    ["Pieces with support", ({ need_support }) => counted(need_support)],
    ["Pieces with a brim", ({ need_brim }) => counted(need_brim)],
    ["Pins", ({ pins, pin_length }) => pins && `${pins} of filament, ${pin_length} mm long`],
    ["Base", ({ base }) => base !== "none" && base],
    ["Parts pruned", ({ pruned }) => counted(pruned)],
  ],
  draw: [
    ["Page", ({ trim, size }) => lengths(trim?.slice(2) ?? size)],
    ["Bleed", ({ bleed }) => bleed && lengths([bleed])],
    ["Pixels", ({ pixels }) => pixels?.join(" × ")],
    ["Sheets", ({ columns, rows }) => rows && `${columns * rows}: ${columns} across, ${rows} down`],
    ["Each sheet", ({ sheet_size }) => lengths(sheet_size)],
    ["Overlap", ({ overlap }) => overlap && lengths([overlap])],
    ["Line", ({ line_length }) => line_length && `${rounded(line_length / 1000, 1)} m`],
    ["Press", ({ press }) => press],
  ],
};

/**
 * @param {string} command
 * @param {Summary} summary
 * @param {number} [bytes] Those of the download, if they are known.
 * @returns {HTMLElement[]} For a description list.
 */
export function figuresOf(command, summary, bytes) {
  const figures = [];
  for (const [label, valueIn] of FIGURES[command]) {
    const value = valueIn(summary);
    if (value) figures.push(figure(label, `${value}`));
  }
  if (bytes) figures.push(figure("File", fileSize(bytes)));

  for (const [index, { colour, fraction }] of (summary.filaments ?? []).entries()) {
    const share = fraction > 0 ? `${rounded(100 * fraction)}%` : "unused";
    figures.push(figure(`Filament ${index + 1}`, share, colour));
  }
  for (const { colour, plates } of summary.spools ?? []) {
    const which = plates.length > 1 ? `plates ${plates[0]} to ${plates.at(-1)}` : `plate ${plates}`;
    figures.push(figure("Filament", which, colour));
  }
  for (const { colour, number } of summary.layers ?? []) {
    figures.push(figure(`Layer ${number}`, colour, colour));
  }
  return figures;
}

/**
 * @param {string} label
 * @param {string} text
 * @param {string} [colour]
 */
function figure(label, text, colour) {
  const value = element("dd", { textContent: text });
  if (colour) {
    const swatch = element("span", { className: "swatch", title: colour });
    Object.assign(swatch, { role: "img", ariaLabel: colour });
    swatch.style.backgroundColor = colour;
    value.prepend(swatch);
  }
  const pair = element("div", {});
  pair.append(element("dt", { textContent: label }), value);
  return pair;
}
