// The download's button, and the command line that writes the same file.

import { element, find, say } from "./dom.js";
import { flagsOf, without } from "./form.js";
import { quoted } from "./shell.js";

/**
 * A name that is safe on any system, and cannot pass for a flag.
 * @param {string} treeName
 * @param {import("./layout.js").Values} values
 */
export function fileName(treeName, { name = treeName, format }) {
  const stem = `${name}`.replace(/[^\p{L}\p{N}_-]/gu, "_").replace(/^-/, "_");
  return `${stem}.${format}`;
}

/**
 * @param {import("./tree.js").Tree} tree
 * @param {import("./form.js").Form} form
 * @param {import("./shell.js").Shell} shell
 */
export function showFooter(tree, { command, values }, shell) {
  const words = ["boxwood", command, ...tree.words];
  for (const flag of flagsOf(without(values, ["format"]))) {
    // A value reads better as a word of its own, unless it would then pass for a flag.
    const halves = flag.match(/^([^=]+)=([^-].*)$/s)?.slice(1);
    words.push(...(halves ?? [flag]));
  }
  words.push("-o", fileName(tree.name, values));

  // Each word is an element, so that a line never breaks inside one.
  const spans = words.map((word) => element("span", { textContent: quoted(word, shell) }));
  find("#command").replaceChildren(...spans.flatMap((span) => [" ", span]).slice(1));
  say("#download", `Download ${`${values.format}`.toUpperCase()}`);
}
