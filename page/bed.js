// A printer's bed, to show under a print.

/** In millimetres. */
const THICKNESS = 3;
const SQUARE = 20;
const LINE = 0.6;

/** Far enough above the bed for the depth buffer to tell the lines from it. */
const LINES_ABOVE = 0.15;

const BED_COLOUR = [0.36, 0.38, 0.42, 1];
const LINE_COLOUR = [0.56, 0.58, 0.62, 1];

/**
 * @param {number[]} size The printer's width and depth.
 * @param {number[]} middle The middle of the bed's top, with y up.
 * @returns {import("./model.js").Primitive[]}
 */
export function bedUnder([width, depth], [x, y, z]) {
  const top = y - LINES_ABOVE;
  const [left, back] = [x - width / 2, z - depth / 2];
  const lines = [];
  for (let along = SQUARE; along < width; along += SQUARE) {
    lines.push(...box([left + along - LINE / 2, top, back], [LINE, LINES_ABOVE, depth]));
  }
  for (let along = depth - SQUARE; along > 0; along -= SQUARE) {
    lines.push(...box([left, top, back + along - LINE / 2], [width, LINES_ABOVE, LINE]));
  }
  const plate = box([left, top - THICKNESS, back], [width, THICKNESS, depth]);
  return [
    { positions: new Float32Array(plate), colour: BED_COLOUR, emission: [0, 0, 0] },
    { positions: new Float32Array(lines), colour: LINE_COLOUR, emission: [0, 0, 0] },
  ];
}

/** Anticlockwise from outside. Bits 0, 1 and 2 of a corner pick the high side of x, y and z. */
const BOX_FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/**
 * The coordinates of a box's triangles.
 * @param {number[]} least
 * @param {number[]} size
 */
function box(least, size) {
  const corners = BOX_FACES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  return corners.flatMap((corner) =>
    least.map((start, axis) => start + ((corner >> axis) & 1) * size[axis]),
  );
}
