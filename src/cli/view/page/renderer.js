// Draws parts, with one instanced call for each shape, or a model. The sun stands still, so its
// shadows are drawn only when the tree changes.

import { axes } from "./camera.js";
import { PROGRAMS } from "./shaders.js";
import { SHAPES } from "./shapes.js";

const SHADOW_SIZE = 2048;
const PART_BYTES = 56;
const SUN = axes(-32, 46);

export class Renderer {
  /** The draw calls of what is shown. @type {(() => void)[]} */
  calls = [];
  /** What a model holds on the GPU. @type {{array: WebGLVertexArrayObject, buffers: WebGLBuffer[]}[]} */
  primitives = [];
  floor = 0;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!gl) throw new Error("error: this browser cannot show the tree, because it has no WebGL2");
    this.gl = gl;
    this.programs = {
      parts: link(gl, PROGRAMS.parts),
      shadows: link(gl, PROGRAMS.shadows),
      floor: link(gl, PROGRAMS.floor),
    };
    this.shapes = SHAPES.map((corners) => upload(gl, corners));
    this.shadows = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, this.shadows);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH_COMPONENT24, SHADOW_SIZE, SHADOW_SIZE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    this.sunward = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.sunward);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, this.shadows, 0);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    // Of two faces in one plane the later wins, as in a drawing.
    gl.depthFunc(gl.LEQUAL);
  }

  /**
   * @param {Uint8Array} parts Shape by shape, as the backend sends them.
   * @param {number[]} counts
   * @param {number} floor The height of the tree's lowest point.
   */
  setParts(parts, counts, floor) {
    const { gl } = this;
    this.clear(floor);
    let start = 0;
    this.shapes.forEach(({ array, instances, corners }, i) => {
      if (counts[i] === 0) return;
      gl.bindBuffer(gl.ARRAY_BUFFER, instances);
      gl.bufferData(
        gl.ARRAY_BUFFER,
        parts.subarray(start, (start += counts[i] * PART_BYTES)),
        gl.STATIC_DRAW,
      );
      this.calls.push(() => {
        gl.bindVertexArray(array);
        gl.drawArraysInstanced(gl.TRIANGLES, 0, corners, counts[i]);
      });
    });
    this.drawShadows();
  }

  /**
   * A model is drawn as one part, whose edges scale it into the unit sphere.
   * @param {import("./model.js").Model} model
   */
  setModel({ primitives, centre, size }) {
    const [{ gl }, scale] = [this, 2 / Math.hypot(...size)];
    this.clear((-size[1] * scale) / 2);
    for (const { positions, normals, colours, indices, colour, emission } of primitives) {
      const [array, buffers] = [gl.createVertexArray(), [0, 1, 2, 3].map(() => gl.createBuffer())];
      gl.bindVertexArray(array);
      [positions, normals, colours].forEach((values, i) => {
        if (!values) return;
        gl.bindBuffer(gl.ARRAY_BUFFER, buffers[i]);
        gl.bufferData(gl.ARRAY_BUFFER, values, gl.DYNAMIC_DRAW);
        gl.vertexAttribPointer([0, 1, 6][i], [3, 3, 4][i], gl.FLOAT, false, 0, 0);
        gl.enableVertexAttribArray([0, 1, 6][i]);
      });
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffers[3]);
      if (indices) gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
      const edges = [0, 1, 2].map((i) => [0, 1, 2].map((k) => (i === k ? scale : 0)));
      const constants = [[0, 0, 0], centre.map((c) => -c * scale), ...edges, colour, emission];
      this.primitives.push({ array, buffers });
      this.calls.push(() => {
        gl.bindVertexArray(array);
        constants.forEach(([x, y, z, w = 1], i) => gl.vertexAttrib4f(1 + i, x, y, z, w));
        if (indices) gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
        else gl.drawArrays(gl.TRIANGLES, 0, positions.length / 3);
      });
    }
    this.drawShadows();
  }

  /** @param {import("./animation.js").Posed[]} posed For each of the model's primitives. */
  move(posed) {
    const { gl } = this;
    posed.forEach(({ positions, normals }, i) =>
      [positions, normals].forEach((values, k) => {
        gl.bindBuffer(gl.ARRAY_BUFFER, this.primitives[i].buffers[k]);
        if (values) gl.bufferSubData(gl.ARRAY_BUFFER, 0, values);
      }),
    );
    this.drawShadows();
  }

  /** @param {number} floor */
  clear(floor) {
    for (const { array, buffers } of this.primitives) {
      this.gl.deleteVertexArray(array);
      buffers.forEach((buffer) => this.gl.deleteBuffer(buffer));
    }
    Object.assign(this, { calls: [], primitives: [], floor });
  }

  drawShadows() {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.sunward);
    gl.viewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    const [right, up, back] = SUN;
    this.use(this.programs.shadows, [...right, 0, ...up, 0, ...back.map((c) => -c), 0, 0, 0, 0, 1]);
    this.drawParts();
  }

  /** @param {number[]} camera */
  draw(camera) {
    const { gl, programs } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.use(programs.parts, camera);
    this.drawParts();
    this.use(programs.floor, camera);
    gl.uniform1f(gl.getUniformLocation(programs.floor, "height"), this.floor);
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }

  /**
   * @param {WebGLProgram} program
   * @param {number[]} camera Row by row.
   */
  use(program, camera) {
    const { gl } = this;
    gl.useProgram(program);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "camera"), true, camera);
    gl.uniformMatrix3fv(gl.getUniformLocation(program, "sun"), true, SUN.flat());
  }

  drawParts() {
    this.calls.forEach((call) => call());
  }
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string[]} sources The vertex shader and the fragment shader.
 */
function link(gl, sources) {
  const program = gl.createProgram();
  [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((stage, i) => {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, sources[i]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`error: the browser refused a shader: ${gl.getProgramInfoLog(program)}`);
  }
  return program;
}

/**
 * A shape's vertex array, with an empty buffer for its parts.
 * @param {WebGL2RenderingContext} gl
 * @param {Float32Array} corners
 */
function upload(gl, corners) {
  const [array, instances] = [gl.createVertexArray(), gl.createBuffer()];
  gl.bindVertexArray(array);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, corners, gl.STATIC_DRAW);
  for (const i of [0, 1]) gl.vertexAttribPointer(i, 3, gl.FLOAT, false, 24, 12 * i);
  gl.bindBuffer(gl.ARRAY_BUFFER, instances);
  for (const i of [0, 1, 2, 3])
    gl.vertexAttribPointer(2 + i, 3, gl.FLOAT, false, PART_BYTES, 12 * i);
  for (const i of [0, 1])
    gl.vertexAttribPointer(6 + i, 4, gl.UNSIGNED_BYTE, true, PART_BYTES, 48 + 4 * i);
  for (let location = 0; location < 8; location++) {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribDivisor(location, location < 2 ? 0 : 1);
  }
  return { array, instances, corners: corners.length / 6 };
}
