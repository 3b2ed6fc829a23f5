// Where a result is shown: a canvas for the parts and for models, and a sheet of paper for drawings.

import { pose } from "./animation.js";
import { Camera } from "./camera.js";
import { element, find, findAll, imageOf } from "./dom.js";
import { guidesOf } from "./guides.js";
import { Renderer } from "./renderer.js";

/** @typedef {import("./model.js").Model} Model */

/**
 * An STL or 3MF model lies flat, as a relief does, if it is lower than this fraction of both its
 * width and its depth. It is then looked at from above.
 */
const FLAT = 0.3;

export class Stage {
  canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
  /** @type {Renderer | undefined} */
  renderer;
  /** Puts what is shown into a renderer, again if WebGL loses it. @type {(renderer: Renderer) => void} */
  upload = () => {};
  /** The model, if it is animated. @type {Model | undefined} */
  animated;
  /** The command whose result is shown. */
  command = "mesh";
  /** The angles to go back to after a model that lies flat. @type {[number, number] | undefined} */
  upright;
  playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  /** When the animation began, in milliseconds. */
  began = 0;
  /** The request for the next frame, or 0 if there is none. */
  frame = 0;

  /** The tree whose parts or result are shown. @type {import("./tree.js").Tree | undefined} */
  tree;

  /** @param {(view: string) => void} turned Takes the angles that the user has turned to. */
  constructor(turned) {
    this.camera = new Camera(
      this.canvas,
      () => this.redraw(),
      () => turned(this.camera.view),
    );
    for (const button of findAll("[data-view]")) {
      const [azimuth, elevation] = `${button.dataset.view}`.split(",").map(Number);
      button.onclick = () => this.camera.fit(azimuth, elevation);
    }
    find("#orthographic").onchange = () => this.setOrthographic(find("#orthographic").checked);
    find("#play").onclick = () => this.play(!this.playing);
    // Only if the default is prevented does the browser restore a lost context.
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(this.canvas);
      this.upload(this.renderer);
      this.redraw();
    });
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  /** @param {boolean} orthographic */
  setOrthographic(orthographic) {
    this.camera.orthographic = orthographic;
    find("#orthographic").checked = orthographic;
    this.redraw();
  }

  /**
   * Turns to a new tree.
   * @param {[number, number]} own The view that its script states.
   * @param {string} [chosen] Two angles to take instead.
   */
  turnTo(own, chosen = "") {
    const angles = chosen.split(",").map(parseFloat);
    const [azimuth, elevation] =
      angles.length === 2 && angles.every(Number.isFinite) ? angles : own;
    this.upright = undefined;
    this.camera.aim(azimuth, elevation);
    this.redraw();
  }

  /**
   * Fades what is shown until the result of `command` comes.
   * @param {string} command
   * @param {import("./tree.js").Tree} tree Its parts stand in meanwhile.
   */
  expect(command, tree) {
    const isAnotherTab = command !== this.command;
    // The parts follow a slider at once. They cannot stand in for a model that lies flat.
    const hasGrown = tree !== this.tree && !this.upright;
    if (command !== "draw" && (isAnotherTab || hasGrown)) this.showParts(tree);
    if (isAnotherTab) find("#paper").replaceChildren();
    this.select(command, { isOutdated: true });
  }

  /**
   * Shows the canvas or the paper, as suits a command's results.
   * @param {string} command
   * @param {{isOutdated: boolean}} state
   */
  select(command, { isOutdated }) {
    this.command = command;
    find("#stage").classList.toggle("outdated", isOutdated);
    find("#paper").hidden = command !== "draw";
    for (const selector of ["canvas", "nav", "#status"]) find(selector).hidden = command === "draw";
    find("#parts").hidden = command !== "mesh";
    this.redraw();
  }

  /** @param {import("./tree.js").Tree} tree */
  showParts(tree) {
    this.tree = tree;
    this.select("mesh", { isOutdated: false });
    this.show((renderer) => renderer.setParts(tree), { liesFlat: false });
  }

  /**
   * @param {Blob} file
   * @param {string} format
   * @param {number[] | null} bed The size of the printer to show it on.
   * @param {AbortSignal} signal
   */
  async showModel(file, format, bed, signal) {
    signal.throwIfAborted();
    const reader = new Worker("model.js", { type: "module" });
    /** @type {Model} */
    const model = await new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      reader.onmessage = ({ data }) => (data instanceof Error ? reject(data) : resolve(data));
      reader.onerror = () => reject(new Error("the file cannot be shown here"));
      reader.postMessage({ file, format, bed });
    }).finally(() => reader.terminate());
    const [width, height, depth] = model.size;
    // A GLB shows a mesh or a kit, and keeps the view however low it is.
    const liesFlat = format !== "glb" && height < FLAT * Math.min(width, depth);
    this.select(this.command, { isOutdated: false });
    this.show((renderer) => renderer.setModel(model), { liesFlat });
    this.animated = model.clips.length ? model : undefined;
    this.play(this.playing);
  }

  /**
   * @param {Blob} file
   * @param {import("./report.js").Summary | undefined} summary A draft has none.
   * @param {AbortSignal} signal
   */
  async showPicture(file, summary, signal) {
    const image = await imageOf(file, summary ? "The drawing" : "A draft of the drawing");
    signal.throwIfAborted();
    const sheet = element("figure", {});
    sheet.style.setProperty("--aspect", `${image.naturalWidth / image.naturalHeight}`);
    sheet.append(
      image,
      summary ? guidesOf(summary) : element("figcaption", { textContent: "Draft" }),
    );
    find("#paper").replaceChildren(sheet);
    this.select("draw", { isOutdated: false });
  }

  /**
   * @param {(renderer: Renderer) => void} upload
   * @param {{liesFlat: boolean}} posture
   */
  show(upload, { liesFlat }) {
    const { camera, upright } = this;
    if (liesFlat && !upright) {
      this.upright = [camera.azimuth, camera.elevation];
      camera.aim(0, 55);
      // Zoom out a little, or the model's near edge would be cut off.
      camera.halfSide *= 1.15;
    } else if (!liesFlat && upright) {
      this.turnTo(upright);
    }
    this.upload = upload;
    this.animated = undefined;
    find("#play").hidden = true;
    this.renderer ??= new Renderer(this.canvas);
    upload(this.renderer);
    this.redraw();
  }

  /** @param {boolean} playing */
  play(playing) {
    this.playing = playing;
    this.began = performance.now();
    find("#play").hidden = !this.animated;
    find("#play").textContent = playing ? "Pause" : "Play";
    this.redraw();
  }

  /** Asks for a frame, unless one is coming. */
  redraw() {
    if (this.frame) return;
    this.frame = requestAnimationFrame((now) => {
      this.frame = 0;
      if (!this.canvas.hidden) this.drawFrame(now);
    });
  }

  /** @param {number} now In milliseconds. */
  drawFrame(now) {
    const { canvas, renderer, animated } = this;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    // Setting even the same size would clear the canvas.
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    if (animated && this.playing) {
      renderer?.move(pose(animated, Math.max(0, now - this.began) / 1000));
      this.redraw();
    }
    renderer?.draw(this.camera.matrix());
  }
}
