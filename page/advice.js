// Errors, warnings and advice, as sentences with a button for each fix.

import { element, sentence } from "./dom.js";

/** @typedef {import("./messages.js").Complaint} Complaint */

/**
 * @typedef {object} Controls What the page's controls can do about a complaint.
 * @property {(text: string) => string} inPlainWords Names controls in place of flags.
 * @property {(changes: Record<string, unknown>) => (() => void) | undefined} actionFor Nothing if
 *   the page lacks one of the options.
 */

/** @type {Controls} */
let controls = { inPlainWords: (text) => text, actionFor: () => undefined };

/** @param {Controls} given */
export function adviseThrough(given) {
  controls = given;
}

/**
 * The content of a box that shows the complaint.
 * @param {Pick<Complaint, "message"> & Partial<Complaint>} complaint
 */
export function worded({ message, hints = [], fixes = [], line }) {
  // The first hints only spell out the fixes, with their flags.
  const sentences = [line ? `Line ${line}: ${message}` : message, ...hints.slice(fixes.length)];
  const text = sentences.map((each) => sentence(controls.inPlainWords(each))).join(" ");
  /** @type {HTMLElement[]} */
  const content = [element("p", { textContent: text })];
  for (const fix of fixes) {
    const onclick = controls.actionFor(fix.set);
    const textContent = sentence(fix.text).slice(0, -1);
    if (onclick) content.push(element("button", { type: "button", textContent, onclick }));
  }
  return content;
}

/**
 * @param {"warning" | "advice"} kind
 * @param {Parameters<typeof worded>[0]} complaint
 */
export function note(kind, complaint) {
  const box = element("div", { className: `note ${kind}` });
  box.append(...worded(complaint));
  return box;
}
