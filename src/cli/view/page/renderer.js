// Draws a tree with one instanced call for each shape. The sun stands still, so its shadows are
// drawn once for each tree.

import { axes } from "./camera.js";
import { PROGRAMS } from "./shaders.js";
import { SHAPES } from "./shapes.js";

const SHADOW_SIZE = 2048;
const PART_BYTES = 56;
const SUN = axes(-32, 46);

export class Renderer {
  /** How many parts there are of each shape. */
  counts = SHAPES.map(() => 0);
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
   * @param {Uint8Array} parts Shape by shape, as the server sends them.
   * @param {number[]} counts
   * @param {number} floor The height of the tree's lowest point.
   */
  setTree(parts, counts, floor) {
    const { gl } = this;
    Object.assign(this, { counts, floor });
    let start = 0;
    this.shapes.forEach(({ instances }, i) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, instances);
      gl.bufferData(
        gl.ARRAY_BUFFER,
        parts.subarray(start, (start += counts[i] * PART_BYTES)),
        gl.STATIC_DRAW,
      );
    });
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
    this.shapes.forEach(({ array, corners }, i) => {
      this.gl.bindVertexArray(array);
      if (this.counts[i] > 0)
        this.gl.drawArraysInstanced(this.gl.TRIANGLES, 0, corners, this.counts[i]);
    });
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
