// Drawing all the parts of one form in one instanced call. The backend sends each form's triangles
// with its parts, so the page knows no shape by itself.

import { Drawable } from "./drawable.js";
import { INPUT } from "./shaders.js";

/** A part is its centre and three edges as floats, and then its colour and its emission as bytes. */
export const PART_BYTES = 56;

/** A corner of a triangle is a position and a normal. */
const CORNER_NUMBERS = 6;

const VECTOR_BYTES = 12;

/**
 * @param {WebGL2RenderingContext} gl
 * @param {Float32Array} corners The form's triangles, in a unit cube about the origin.
 * @param {Uint8Array} parts
 */
export function drawableOfParts(gl, corners, parts) {
  const cornerCount = corners.length / CORNER_NUMBERS;
  const partCount = parts.length / PART_BYTES;
  const drawable = new Drawable(gl, () =>
    gl.drawArraysInstanced(gl.TRIANGLES, 0, cornerCount, partCount),
  );

  const ofCorner = { components: 3, stride: 2 * VECTOR_BYTES };
  drawable.addBuffer(gl.ARRAY_BUFFER, corners, gl.STATIC_DRAW);
  drawable.feed(INPUT.corner, ofCorner);
  drawable.feed(INPUT.normal, { ...ofCorner, offset: VECTOR_BYTES });
  // A mirrored part takes the corners reversed, so that its triangles still face outwards.
  drawable.addBuffer(gl.ARRAY_BUFFER, reversed(corners), gl.STATIC_DRAW);
  drawable.feed(INPUT.reversedCorner, ofCorner);
  drawable.feed(INPUT.reversedNormal, { ...ofCorner, offset: VECTOR_BYTES });

  const ofPart = { stride: PART_BYTES, isPerInstance: true };
  const vector = { ...ofPart, components: 3 };
  const colour = { ...ofPart, components: 4, isBytes: true };
  drawable.addBuffer(gl.ARRAY_BUFFER, parts, gl.STATIC_DRAW);
  drawable.feed(INPUT.centre, vector);
  for (let edge = 0; edge < 3; edge++) {
    drawable.feed(INPUT.edges + edge, { ...vector, offset: (1 + edge) * VECTOR_BYTES });
  }
  drawable.feed(INPUT.colour, { ...colour, offset: 4 * VECTOR_BYTES });
  drawable.feed(INPUT.emission, { ...colour, offset: 4 * VECTOR_BYTES + 4 });
  return drawable;
}

/**
 * The corners from last to first, so that each triangle winds the other way.
 * @param {Float32Array} corners
 */
function reversed(corners) {
  const numbers = [];
  for (let end = corners.length; end > 0; end -= CORNER_NUMBERS) {
    numbers.push(...corners.slice(end - CORNER_NUMBERS, end));
  }
  return new Float32Array(numbers);
}
