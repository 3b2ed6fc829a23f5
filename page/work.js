// All that the user has chosen, as it is kept in links and in the browser's storage. Released links
// hold these keys, so their meanings never change.

import { optionsOfFirstVersion } from "./first-links.js";

/**
 * @typedef {object} Followed The file that `boxwood view` follows, as the editor last saw it.
 * @property {string | null} file Tells it from other files. Null stands for whichever is followed.
 * @property {string | null} revision Null if the file has changed under an edit.
 * @property {boolean} isEdited
 */

/**
 * @typedef {object} Work
 * @property {number} version
 * @property {string | null} scene Its name. Null stands for what `boxwood view` was started with.
 * @property {string | null} script Null stands for the scene's own.
 * @property {Followed | null} followed
 * @property {number | null} depth Null stands for the script's own, as for the seed.
 * @property {string | null} seed
 * @property {string[]} set Each as `NAME=VALUE`.
 * @property {boolean} orthographic
 * @property {string} tab
 * @property {Record<string, object | undefined>} options By command.
 * @property {string | null} turnedView The drawing's view, if it came from turning the mesh.
 */

export const VERSION = 2;

const textOrNull = (/** @type {unknown} */ value) => (typeof value === "string" ? value : null);

/**
 * Work of any version, from anyone: whatever is missing or of the wrong type takes its default.
 * @param {Record<string, any>} stored
 * @returns {Work}
 */
export function workFrom(stored) {
  const scene = textOrNull(stored.scene) || null;
  const script = textOrNull(stored.script);
  const isFirstVersion = stored.version === undefined;
  let { followed } = stored;
  if (scene === null) followed = { revision: stored.revision, isEdited: script !== null };

  /** @type {Record<string, Record<string, unknown>>} */
  const options = {};
  for (const command of ["mesh", "solid", "draw"]) {
    const values = stored.options?.[command];
    if (values instanceof Object) options[command] = { ...values };
  }
  return {
    version: VERSION,
    scene,
    script,
    followed: followed
      ? {
          file: textOrNull(followed.file),
          revision: textOrNull(followed.revision),
          isEdited: followed.isEdited === true,
        }
      : null,
    depth: Number.isInteger(stored.depth) && stored.depth >= 0 ? stored.depth : null,
    seed: textOrNull(stored.seed),
    set: Array.isArray(stored.set) ? stored.set.filter(textOrNull) : [],
    orthographic: stored.orthographic === true,
    tab: textOrNull(stored.tab) ?? "mesh",
    options: isFirstVersion ? optionsOfFirstVersion(options) : options,
    turnedView: textOrNull(stored.turnedView),
  };
}

/** Whether the tree is a built-in scene with nothing changed. @param {Work} work */
export function isUntouched({ script, depth, seed, set }) {
  return script === null && depth === null && seed === null && set.length === 0;
}
