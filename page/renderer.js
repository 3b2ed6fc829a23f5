// Draws a tree's parts, or a model, within the unit sphere. The sun stands still, so its shadow map is
// drawn only when the tree changes.

import { axes } from "./camera.js";
import { Drawable } from "./drawable.js";
import { INPUT, PROGRAMS } from "./shaders.js";
import { drawableOfParts } from "./shapes.js";

/** Pixels along the shadow map: the most that WebGL2 promises. */
const SHADOW_SIZE = 2048;

/** The sun is high, and over the left shoulder of someone who looks from the front. */
const SUN = axes(-32, 46);

export class Renderer {
  /** @type {Drawable[]} */
  drawables = [];
  /**
   * For each primitive of a model, the buffers that an animation rewrites.
   * @type {{positions: WebGLBuffer, normals?: WebGLBuffer}[]}
   */
  movable = [];
  /** The height of the floor. */
  floor = 0;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!gl) throw new Error("this browser cannot show the tree, because it has no WebGL2");
    this.gl = gl;
    this.programs = {
      parts: link(gl, PROGRAMS.parts),
      shadows: link(gl, PROGRAMS.shadows),
      floor: link(gl, PROGRAMS.floor),
    };
    this.shadowMap = createShadowMap(gl);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    // Of two faces in one plane the later wins, as in a drawing.
    gl.depthFunc(gl.LEQUAL);
  }

  /** @param {import("./tree.js").Tree} tree Unlike a model, it is already within the unit sphere. */
  setParts({ forms, size }) {
    this.clear(-size[1] / 2);
    for (const { corners, parts } of forms) {
      this.drawables.push(drawableOfParts(this.gl, corners, parts));
    }
    this.drawShadows();
  }

  /** @param {import("./model.js").Model} model */
  setModel({ primitives, centre, size }) {
    const scale = 2 / Math.hypot(...size);
    this.clear((-size[1] * scale) / 2);
    for (const primitive of primitives) this.addPrimitive(primitive, centre, scale);
    this.drawShadows();
  }

  /**
   * A primitive is drawn as one part, whose centre and edges take the model into the unit sphere.
   * @param {import("./model.js").Primitive} primitive
   * @param {number[]} centre
   * @param {number} scale
   */
  addPrimitive({ positions, normals, colours, indices, colour, emission }, centre, scale) {
    const { gl } = this;
    const drawable = new Drawable(gl, () => {
      // An input takes these values unless a buffer feeds it.
      gl.vertexAttrib3f(INPUT.normal, 0, 0, 0);
      gl.vertexAttrib3f(INPUT.centre, -centre[0] * scale, -centre[1] * scale, -centre[2] * scale);
      gl.vertexAttrib3f(INPUT.edges, scale, 0, 0);
      gl.vertexAttrib3f(INPUT.edges + 1, 0, scale, 0);
      gl.vertexAttrib3f(INPUT.edges + 2, 0, 0, scale);
      gl.vertexAttrib4fv(INPUT.colour, colour);
      gl.vertexAttrib3fv(INPUT.emission, emission);
      if (indices) gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
      else gl.drawArrays(gl.TRIANGLES, 0, positions.length / 3);
    });
    /** @type {(location: number, values: Float32Array, components: number) => WebGLBuffer} */
    const addInput = (location, values, components) => {
      const buffer = drawable.addBuffer(gl.ARRAY_BUFFER, values, gl.DYNAMIC_DRAW);
      drawable.feed(location, { components });
      return buffer;
    };
    this.movable.push({
      positions: addInput(INPUT.corner, positions, 3),
      normals: normals && addInput(INPUT.normal, normals, 3),
    });
    if (colours) addInput(INPUT.colour, colours, 4);
    if (indices) drawable.addBuffer(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    this.drawables.push(drawable);
  }

  /** @param {import("./animation.js").Posed[]} poses One for each of the model's primitives. */
  move(poses) {
    const { gl } = this;
    /** @type {(buffer?: WebGLBuffer, values?: Float32Array) => void} */
    const rewrite = (buffer, values) => {
      if (!buffer || !values) return;
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, values);
    };
    for (const [index, buffers] of this.movable.entries()) {
      rewrite(buffers.positions, poses[index].positions);
      rewrite(buffers.normals, poses[index].normals);
    }
    this.drawShadows();
  }

  /** @param {number} floor The height of the next tree's lowest point. */
  clear(floor) {
    for (const drawable of this.drawables) drawable.delete();
    this.drawables = [];
    this.movable = [];
    this.floor = floor;
  }

  drawShadows() {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.shadowMap);
    gl.viewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    const [right, up, back] = SUN;
    const forward = back.map((component) => -component);
    this.use(this.programs.shadows, [...right, 0, ...up, 0, ...forward, 0, 0, 0, 0, 1]);
    this.drawTree();
  }

  /** @param {number[]} camera The matrix to clip space, row by row. */
  draw(camera) {
    const { gl, programs } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.use(programs.parts, camera);
    this.drawTree();
    this.use(programs.floor, camera);
    gl.uniform1f(gl.getUniformLocation(programs.floor, "height"), this.floor);
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }

  /**
   * @param {WebGLProgram} program
   * @param {number[]} camera The matrix to clip space, row by row.
   */
  use(program, camera) {
    const { gl } = this;
    gl.useProgram(program);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "camera"), true, camera);
    gl.uniformMatrix3fv(gl.getUniformLocation(program, "sun"), true, SUN.flat());
  }

  drawTree() {
    for (const drawable of this.drawables) drawable.draw();
  }
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {{vertex: string, fragment: string}} sources
 */
function link(gl, sources) {
  const program = gl.createProgram();
  /** @type {(stage: number, source: string) => void} */
  const attach = (stage, source) => {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  };
  attach(gl.VERTEX_SHADER, sources.vertex);
  attach(gl.FRAGMENT_SHADER, sources.fragment);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`the browser refused a shader: ${gl.getProgramInfoLog(program)}`);
  }
  return program;
}

/**
 * A framebuffer that keeps only depth, in a texture that stays bound for the shaders to compare with.
 * @param {WebGL2RenderingContext} gl
 */
function createShadowMap(gl) {
  const depths = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, depths);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH_COMPONENT24, SHADOW_SIZE, SHADOW_SIZE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, depths, 0);
  return framebuffer;
}
