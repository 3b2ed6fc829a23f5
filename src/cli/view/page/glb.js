// As much of binary glTF as a merged mesh of boxwood's uses.

/** @type {Record<string, number>} */
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };

/** @type {Record<number, Uint8ArrayConstructor | Uint16ArrayConstructor | Uint32ArrayConstructor | Float32ArrayConstructor>} */
const COMPONENTS = { 5121: Uint8Array, 5123: Uint16Array, 5125: Uint32Array, 5126: Float32Array };

/** @param {number} light */
const srgb = (light) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/**
 * @param {ArrayBuffer} file
 * @returns {import("./model.js").Content}
 */
export function readGlb(file) {
  const length = new DataView(file).getUint32(12, true);
  const gltf = JSON.parse(new TextDecoder().decode(new Uint8Array(file, 20, length)));

  /** An accessor's numbers, packed. Integers that stand for fractions become those. */
  const read = (/** @type {number} */ index) => {
    const {
      bufferView,
      byteOffset = 0,
      componentType,
      count,
      type,
      normalized,
    } = gltf.accessors[index];
    const [view, Component, width] = [
      gltf.bufferViews[bufferView],
      COMPONENTS[componentType],
      WIDTHS[type],
    ];
    const stride = (view.byteStride ?? 0) / Component.BYTES_PER_ELEMENT || width;
    const source = new Component(
      file,
      28 + length + (view.byteOffset ?? 0) + byteOffset,
      (count - 1) * stride + width,
    );
    const unit = normalized ? 256 ** Component.BYTES_PER_ELEMENT - 1 : 1;
    return new Float32Array(count * width).map(
      (_, i) => source[Math.floor(i / width) * stride + (i % width)] / unit,
    );
  };
  const optional = (/** @type {number | undefined} */ index) =>
    index === undefined ? undefined : read(index);

  const primitive = (/** @type {any} */ { attributes, indices, material, targets = [] }) => {
    const { pbrMetallicRoughness, emissiveFactor = [0, 0, 0] } = gltf.materials[material];
    /** @type {number[]} */
    const base = pbrMetallicRoughness.baseColorFactor ?? [1, 1, 1, 1];
    const encoded = (/** @type {number} */ c, /** @type {number} */ i) =>
      i % 4 === 3 ? c : srgb(c);
    return {
      positions: read(attributes.POSITION),
      normals: optional(attributes.NORMAL),
      indices: Uint32Array.from(read(indices)),
      colour: base.map(encoded),
      colours: optional(attributes.COLOR_0)?.map((c, i) => encoded(c * base[i % 4], i)),
      emission: emissiveFactor.map(srgb),
      joints: optional(attributes.JOINTS_0),
      // A target with no buffer is all zeros.
      targets: targets.flatMap((/** @type {any} */ { POSITION }, /** @type {number} */ index) =>
        gltf.accessors[POSITION].bufferView === undefined ? [] : { index, offsets: read(POSITION) },
      ),
    };
  };
  const clip = (/** @type {any} */ { name, channels, samplers }) => ({
    name,
    channels: channels.map((/** @type {any} */ { sampler, target }) => ({
      node: target.node,
      times: read(samplers[sampler].input),
      values: read(samplers[sampler].output),
    })),
  });
  const skin = gltf.skins?.[0];
  const [/** @type {number[]} */ joints, binds] = [
    skin?.joints ?? [],
    optional(skin?.inverseBindMatrices),
  ];
  const joint = (/** @type {number} */ node, /** @type {number} */ index) => ({
    node,
    parent: joints.findIndex((/** @type {number} */ other) =>
      gltf.nodes[other].children?.includes(node),
    ),
    translation: gltf.nodes[node].translation ?? [0, 0, 0],
    rotation: gltf.nodes[node].rotation ?? [0, 0, 0, 1],
    inverseBind: binds?.slice(16 * index, 16 * index + 16),
  });
  return {
    primitives: gltf.meshes.flatMap((/** @type {any} */ mesh) => mesh.primitives.map(primitive)),
    clips: (gltf.animations ?? []).map(clip),
    joints: joints.map(joint),
  };
}
