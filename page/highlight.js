// Colours a script's text. It goes by the look of the words alone, so it works amid mistakes.

import { element } from "./dom.js";

/** The name of each group is the class of its text. */
const TOKENS = new RegExp(
  [
    String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<keyword>\b(?:rule|shape|param|let|if|else|repeat|in|float|(?:view|seed)(?=\s*\())\b)`,
    String.raw`(?<variable>[\p{L}_][\p{L}\p{N}_]*(?:\.\w)?(?=\s*[-+*/]?=(?!=)))`,
    String.raw`[\p{L}_][\p{L}\p{N}_]*`,
    String.raw`(?<number>\d+(?:\.\d+)?(?:e[-+]?\d+)?)`,
  ].join("|"),
  "giu",
);

/** Colouring more letters than this would slow each key down. */
const LONGEST = 50_000;

/**
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function highlighted(text) {
  if (text.length > LONGEST) return [text];
  const pieces = [];
  let done = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKENS)) {
    const className = Object.keys(groups).find((kind) => groups[kind]);
    if (!className) continue;
    pieces.push(text.slice(done, index), element("span", { className, textContent: token }));
    done = index + token.length;
  }
  return [...pieces, text.slice(done)];
}
