// Playing a model's clips: morph targets for growth, and a rigid skin for wind.

/** @typedef {import("./model.js").Channel} Channel */
/** @typedef {{positions: Float32Array, normals?: Float32Array}} Posed */

/** Seconds for which the grown tree stands before it grows again. */
const REST = 1.5;

/**
 * The vertices of each primitive at some time. A tree grows first, and then sways for ever.
 * @param {import("./model.js").Model} model
 * @param {number} seconds
 * @returns {Posed[]}
 */
export function pose({ primitives, clips, joints }, seconds) {
  const [grow, wind] = ["grow", "wind"].map(
    (name) => clips.find((clip) => clip.name === name)?.channels,
  );
  const duration = (/** @type {Channel[]} */ [{ times }]) => times[times.length - 1];
  const weights = grow && sample(grow[0], wind ? seconds : seconds % (duration(grow) + REST));
  const bones = wind && skeleton(joints, wind, seconds % duration(wind));
  return primitives.map((primitive) => {
    const positions = primitive.positions.slice();
    const normals = bones && primitive.normals?.slice();
    for (const { index, offsets } of primitive.targets ?? []) {
      const weight = weights?.[index];
      if (weight) for (let i = 0; i < positions.length; i++) positions[i] += weight * offsets[i];
    }
    for (let i = 0; bones && primitive.joints && 3 * i < positions.length; i++) {
      apply(bones[primitive.joints[4 * i]], positions, 3 * i, 1);
      if (normals) apply(bones[primitive.joints[4 * i]], normals, 3 * i, 0);
    }
    return { positions, normals };
  });
}

/**
 * A channel's value at some time, between its keys.
 * @param {Channel} channel
 * @param {number} seconds
 */
function sample({ times, values }, seconds) {
  const width = values.length / times.length;
  const next = times.findIndex((time) => time > seconds);
  if (next < 1) return [...values.subarray(-width)];
  const t = (seconds - times[next - 1]) / (times[next] - times[next - 1]);
  return Array.from(
    { length: width },
    (_, i) => values[(next - 1) * width + i] * (1 - t) + values[next * width + i] * t,
  );
}

/**
 * The matrix that moves the vertices of each joint. Parents come before their children.
 * @param {import("./model.js").Joint[]} joints
 * @param {Channel[]} channels
 * @param {number} seconds
 */
function skeleton(joints, channels, seconds) {
  const rotations = new Map(channels.map((channel) => [channel.node, sample(channel, seconds)]));
  /** @type {DOMMatrix[]} */
  const world = [];
  return joints.map(({ node, parent, translation, rotation, inverseBind }, i) => {
    world[i] = (world[parent] ?? new DOMMatrix()).multiply(
      matrix(translation, rotations.get(node) ?? rotation),
    );
    return world[i].multiply(DOMMatrix.fromFloat32Array(inverseBind.slice())).toFloat64Array();
  });
}

/**
 * @param {number[]} translation
 * @param {number[]} quaternion Of any length.
 */
function matrix(translation, quaternion) {
  const [x, y, z, w] = quaternion.map((c) => (c * Math.SQRT2) / Math.hypot(...quaternion));
  const columns = [
    [1 - y * y - z * z, x * y + z * w, x * z - y * w, 0],
    [x * y - z * w, 1 - x * x - z * z, y * z + x * w, 0],
    [x * z + y * w, y * z - x * w, 1 - x * x - y * y, 0],
    [...translation, 1],
  ];
  return new DOMMatrix(columns.flat());
}

/**
 * @param {Float64Array} m Column by column.
 * @param {Float32Array} vectors
 * @param {number} at
 * @param {number} w 1 for a point, 0 for a direction.
 */
function apply(m, vectors, at, w) {
  const x = vectors[at];
  const y = vectors[at + 1];
  const z = vectors[at + 2];
  for (let i = 0; i < 3; i++)
    vectors[at + i] = m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i] * w;
}
