// As much of STL and 3MF as boxwood writes. Both are z up.

/** An STL holds no colour, so it is shown in that of plain filament. */
const PLAIN = [0.86, 0.85, 0.82, 1];

/**
 * @param {Float32Array} positions Three corners for each triangle.
 * @param {Float32Array} [colours]
 * @returns {import("./model.js").Content}
 */
function upright(positions, colours) {
  for (let i = 0; i < positions.length; i += 3)
    [positions[i + 1], positions[i + 2]] = [positions[i + 2], -positions[i + 1]];
  return {
    primitives: [{ positions, colours, colour: PLAIN, emission: [0, 0, 0] }],
    clips: [],
    joints: [],
  };
}

/** @param {ArrayBuffer} file */
export function readStl(file) {
  const view = new DataView(file);
  const coordinate = (/** @type {number} */ i) =>
    view.getFloat32(96 + 50 * Math.floor(i / 9) + 4 * (i % 9), true);
  return upright(new Float32Array(9 * view.getUint32(80, true)).map((_, i) => coordinate(i)));
}

/** @param {ArrayBuffer} file */
export async function read3mf(file) {
  const model = await unzip(file, "3D/3dmodel.model");
  const palette = [...model.matchAll(/ color="#(\w\w)(\w\w)(\w\w)/g)].map((hex) => [
    ...hex.slice(1).map((c) => parseInt(c, 16) / 255),
    1,
  ]);
  /** @type {number[][]} */
  const [positions, colours] = [[], []];
  for (const mesh of model.split("<mesh>").slice(1)) {
    const vertices = Array.from(mesh.matchAll(/<vertex x="(.*?)" y="(.*?)" z="(.*?)"/g), (xyz) =>
      xyz.slice(1).map(Number),
    );
    for (const [, a, b, c, colour] of mesh.matchAll(
      /<triangle v1="(\d+)" v2="(\d+)" v3="(\d+)"[^>]*? p1="(\d+)"/g,
    )) {
      for (const corner of [a, b, c]) {
        positions.push(...vertices[Number(corner)]);
        colours.push(...palette[Number(colour)]);
      }
    }
  }
  return upright(new Float32Array(positions), new Float32Array(colours));
}

/**
 * The text of one deflated file in a ZIP archive.
 * @param {ArrayBuffer} file
 * @param {string} name
 */
function unzip(file, name) {
  const view = new DataView(file);
  const [short, long] = [
    (/** @type {number} */ at) => view.getUint16(at, true),
    (/** @type {number} */ at) => view.getUint32(at, true),
  ];
  // The archive has no comment, so it ends with the place of its directory.
  let entry = long(file.byteLength - 6);
  while (new TextDecoder().decode(new Uint8Array(file, entry + 46, short(entry + 28))) !== name)
    entry += 46 + short(entry + 28) + short(entry + 30) + short(entry + 32);
  const header = long(entry + 42);
  const packed = new Uint8Array(
    file,
    header + 30 + short(header + 26) + short(header + 28),
    long(entry + 20),
  );
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate-raw")),
  ).text();
}
