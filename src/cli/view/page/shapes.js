// Each shape as triangles in a unit cube about the origin: a position and a normal for each corner.

/** @typedef {number[]} Corner */

const SIDES = 20;

/**
 * A convex polygon as a fan, all with one normal.
 * @param {number[][]} points
 * @param {number[]} normal
 * @returns {Corner[]}
 */
function flat(points, normal) {
  return fan(points.map((point) => [...point, ...normal]));
}

/** @param {Corner[]} corners */
function fan(corners) {
  return corners.slice(2).flatMap((corner, i) => [corners[0], corners[i + 1], corner]);
}

/**
 * A prism along z on an anticlockwise outline.
 * @param {number[][]} outline
 * @param {boolean} round Whether its sides are one curved surface about the z axis.
 */
function prism(outline, round) {
  const sides = outline.flatMap((a, i) => {
    const b = outline[(i + 1) % outline.length];
    const points = [
      [...a, -0.5],
      [...b, -0.5],
      [...b, 0.5],
      [...a, 0.5],
    ];
    return round
      ? fan(points.map(([x, y, z]) => [x, y, z, x, y, 0]))
      : flat(points, [b[1] - a[1], a[0] - b[0], 0]);
  });
  const end = (/** @type {number} */ z) =>
    flat(
      outline.map((point) => [...point, z]),
      [0, 0, z],
    );
  return [...sides, ...end(0.5), ...end(-0.5).reverse()];
}

const circle = Array.from({ length: SIDES }, (_, i) => {
  const angle = (2 * Math.PI * i) / SIDES;
  return [Math.cos(angle) / 2, Math.sin(angle) / 2];
});

function sphere() {
  const corner = (/** @type {number} */ around, /** @type {number} */ down) => {
    const [[x, y], [z, radius]] = [circle[around % SIDES], circle[down]];
    const point = [2 * x * radius, 2 * y * radius, z];
    return [...point, ...point];
  };
  return circle.flatMap((_, i) =>
    circle
      .slice(SIDES / 2)
      .flatMap((_, k) =>
        fan([corner(i, k), corner(i, k + 1), corner(i + 1, k + 1), corner(i + 1, k)]),
      ),
  );
}

const base = [
  [-0.5, -0.5],
  [0.5, -0.5],
];

/** Box, sphere, cylinder and wedge, in the order that the server sends their parts. */
export const SHAPES = [
  prism([...base, [0.5, 0.5], [-0.5, 0.5]], false),
  sphere(),
  prism(circle, true).map(([x, y, z, nx, ny, nz]) => [y, z, x, ny, nz, nx]),
  prism([...base, [0, 0.5]], false),
].map((corners) => new Float32Array(corners.flat()));
