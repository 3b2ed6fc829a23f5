// Opening and saving a script.

import { find, saveFile } from "./dom.js";
import { askText } from "./jobs.js";
import { CommandError } from "./messages.js";
import { safeName } from "./source.js";

/** The bytes of the largest script that the command reads. */
const LARGEST_SCRIPT = 16 << 20;

/**
 * Reads the file that the user has chosen, as the command would.
 * @param {(tree: {scene: string, script: string}) => void} take
 */
export async function chosenScript(take) {
  const file = find("#file").files?.[0];
  if (!file) return;
  // One byte too many is enough for the command to refuse it.
  const bytes = await file.slice(0, LARGEST_SCRIPT + 1).arrayBuffer();
  find("#file").value = "";
  const script = await askText("decode", bytes);
  take({ scene: file.name.replace(/\.[^.]*$/, "") || "tree", script });
  if (script.includes("\ufffd")) {
    throw new Error(`${file.name} is not all UTF-8, so some of its letters show as \ufffd`);
  }
}

/**
 * Downloads the script, with the depth, the seed and the parameters written into it. If that cannot be
 * done, the text is still saved as it is.
 * @param {{name: string, script: string}} request
 */
export async function saveScript(request) {
  const name = `${safeName(request.name)}.woo`;
  try {
    saveFile(new Blob([await askText("save", JSON.stringify(request))]), name);
  } catch (error) {
    saveFile(new Blob([request.script]), name);
    const { message } = /** @type {Error} */ (error);
    const hints = error instanceof CommandError ? error.complaint.hints : [];
    const cause = [message, ...hints].join("; ");
    throw new Error(`the script was saved without the values of its controls: ${cause}`);
  }
}
