// A worker that reads one of boxwood's own files into triangles, y up, for the stage.

import { bedUnder } from "./bed.js";
import { readGlb } from "./glb.js";
import { read3mf, readStl } from "./print.js";

/**
 * @typedef {object} Primitive
 * @property {Float32Array} positions
 * @property {Float32Array} [normals] Without them, faces are flat.
 * @property {Uint32Array} [indices]
 * @property {number[]} colour sRGB and opacity.
 * @property {Float32Array} [colours] The same for each vertex, instead.
 * @property {number[]} emission sRGB, with no opacity.
 * @property {Float32Array} [joints] Four for each vertex, of which only the first counts.
 * @property {{index: number, offsets: Float32Array}[]} [targets] The morph targets that move it.
 */

/**
 * @typedef {object} Channel
 * @property {number} node
 * @property {Float32Array} times
 * @property {Float32Array} values
 */

/**
 * @typedef {object} Joint
 * @property {number} node
 * @property {number} parent Its number among the joints, or -1.
 * @property {number[]} translation
 * @property {number[]} rotation
 * @property {Float32Array} inverseBind Column by column.
 */

/**
 * @typedef {object} Content
 * @property {Primitive[]} primitives
 * @property {{name: string, channels: Channel[]}[]} clips
 * @property {Joint[]} joints
 */

/** @typedef {Content & {centre: number[], size: number[]}} Model */

/** @type {Record<string, (file: ArrayBuffer) => Content | Promise<Content>>} */
const READERS = { glb: readGlb, stl: readStl, "3mf": read3mf };

/**
 * The content, with the centre and the size of the box around it.
 * @param {Content} content
 * @returns {Model}
 */
function measured(content) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const { positions } of content.primitives) {
    for (let at = 0; at < positions.length; at++) {
      const axis = at % 3;
      low[axis] = Math.min(low[axis], positions[at]);
      high[axis] = Math.max(high[axis], positions[at]);
    }
  }
  const centre = [0, 1, 2].map((axis) => (low[axis] + high[axis]) / 2);
  const size = [0, 1, 2].map((axis) => high[axis] - low[axis]);
  return { ...content, centre, size };
}

/**
 * @param {Model} print
 * @param {number[]} bed The printer's width and depth.
 * @param {boolean} liesInPlace Whether the file's origin is the bed's front left corner.
 */
function onBed(print, bed, liesInPlace) {
  const [x, y, z] = print.centre;
  const floor = y - print.size[1] / 2;
  const middle = liesInPlace ? [bed[0] / 2, floor, -bed[1] / 2] : [x, floor, z];
  return measured({ ...print, primitives: [...print.primitives, ...bedUnder(bed, middle)] });
}

onmessage = async ({ data: { file, format, bed } }) => {
  try {
    const model = measured(await READERS[format](await file.arrayBuffer()));
    postMessage(bed ? onBed(model, bed, format !== "glb") : model);
  } catch (error) {
    postMessage(new Error(`the file can be downloaded, but not shown here: ${error}`));
  }
};
