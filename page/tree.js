// A tree as the backend sends it for the preview: a header of JSON, and then the parts.

import { ask } from "./backend.js";
import { flagsOf } from "./form.js";
import { PART_BYTES } from "./shapes.js";

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {number | number[]} value
 * @property {number | number[]} own Its value if nothing were set.
 * @property {[number, number] | null} range
 * @property {string} help
 */

/**
 * @typedef {object} Tree
 * @property {string} name
 * @property {string} summary
 * @property {string} script
 * @property {string[]} words The scene and its options, as the arguments of a command.
 * @property {string[]} flags The options, for a job.
 * @property {string[]} set The settings that the script took.
 * @property {Record<string, string>} refusals Why it took no other, by parameter.
 * @property {number} depth The depth that the script states, with its parameters set.
 * @property {number} ownDepth The same with nothing set.
 * @property {number} shownDepth The depth of the parts that were sent.
 * @property {string} ownSeed
 * @property {[number, number]} view The scene's own azimuth and elevation, in degrees.
 * @property {Parameter[]} parameters
 * @property {string | null} shortfall Says what is missing, if not every part was sent.
 * @property {number[]} size Its width, height and depth, within the unit sphere.
 * @property {number} count How many parts were sent.
 * @property {{corners: Float32Array, parts: Uint8Array}[]} forms For each form, a position and a
 *   normal for each corner of its triangles, and its parts, laid out as `PART_BYTES` says.
 */

/** The header's length comes first, in so many bytes. */
const LENGTH_BYTES = 4;

/**
 * @param {{name: string, script: string}} request With the settings, as `choice.rs` reads them.
 * @param {string[]} sceneWords How a command line names the script.
 * @param {AbortSignal} signal
 * @returns {Promise<Tree>}
 */
export async function fetchTree(request, sceneWords, signal) {
  const bytes = await ask("tree", JSON.stringify(request), signal);
  const length = new DataView(bytes).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, LENGTH_BYTES, length)));
  const forms = [];
  let at = LENGTH_BYTES + length;
  let count = 0;
  for (const { corners, parts } of header.lengths) {
    forms.push({
      corners: new Float32Array(bytes, at, corners / Float32Array.BYTES_PER_ELEMENT),
      parts: new Uint8Array(bytes, at + corners, parts),
    });
    at += corners + parts;
    count += parts / PART_BYTES;
  }
  const { name, script } = request;
  return { ...header, name, script, words: [...sceneWords, ...header.words], forms, count };
}

/**
 * The job that makes a file of the tree.
 * @param {Pick<Tree, "name" | "flags" | "script">} tree
 * @param {string} command
 * @param {import("./layout.js").Values} values With the format.
 * @returns {import("./backend.js").Job}
 */
export function jobFor({ name, flags, script }, command, values) {
  return { command, flags: [`--name=${name}`, ...flags, ...flagsOf(values)], script };
}
