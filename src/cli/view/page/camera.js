// The viewpoint, and the pointer and key gestures that move it. The tree fills the unit sphere.

/** How far a perspective camera stands from its target, in half-heights of the picture. */
const DISTANCE = 3.6;

/** @typedef {[number, number, number]} Vector */

/**
 * The viewer's right, up and backward directions, as for `--view`.
 * @param {number} azimuth
 * @param {number} elevation
 * @returns {[Vector, Vector, Vector]}
 */
export function axes(azimuth, elevation) {
  const [az, el] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  return [
    [Math.cos(az), 0, -Math.sin(az)],
    [-Math.sin(az) * Math.sin(el), Math.cos(el), -Math.cos(az) * Math.sin(el)],
    [Math.sin(az) * Math.cos(el), Math.sin(el), Math.cos(az) * Math.cos(el)],
  ];
}

export class Camera {
  azimuth = 0;
  elevation = 0;
  orthographic = false;
  /** Half the picture's shorter side, at the target. */
  halfSide = 1;
  target = [0, 0, 0];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} moved
   */
  constructor(canvas, moved) {
    this.canvas = canvas;
    this.moved = moved;
    this.followPointers();
    this.followKeys();
  }

  /** The angles as `--view` takes them. */
  get view() {
    return [this.azimuth, this.elevation].map((angle) => Number(angle.toFixed(3)) + 0).join(",");
  }

  /**
   * Looks at the whole tree from these angles.
   * @param {number} azimuth
   * @param {number} elevation
   */
  fit(azimuth, elevation) {
    this.aim(azimuth, elevation);
    this.moved();
  }

  /**
   * The same, when it is not the user's doing.
   * @param {number} azimuth
   * @param {number} elevation
   */
  aim(azimuth, elevation) {
    Object.assign(this, { azimuth, elevation, halfSide: 0.9, target: [0, 0, 0] });
  }

  /**
   * Orbits or pans, by a distance on the screen in pixels.
   * @param {number} x
   * @param {number} y
   * @param {boolean} pan
   */
  drag(x, y, pan) {
    if (pan) {
      const [right, up] = axes(this.azimuth, this.elevation);
      const unit =
        (2 * this.halfSide) / Math.min(this.canvas.clientWidth, this.canvas.clientHeight);
      this.target = this.target.map((c, i) => c + (up[i] * y - right[i] * x) * unit);
    } else {
      this.azimuth = ((this.azimuth - Math.round(x) / 2 + 900) % 360) - 180;
      this.elevation = Math.max(-90, Math.min(90, this.elevation + Math.round(y) / 2));
    }
    this.moved();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.halfSide = Math.max(0.002, Math.min(8, this.halfSide / factor));
    this.moved();
  }

  followPointers() {
    /** @type {Map<number, PointerEvent>} */
    const down = new Map();
    const { canvas } = this;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      down.set(event.pointerId, event);
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => down.delete(event.pointerId);
    canvas.onpointermove = (event) => {
      const last = down.get(event.pointerId);
      if (!last) return;
      const other = [...down.values()].find(({ pointerId }) => pointerId !== event.pointerId);
      if (other) {
        const [before, now] = [last, event].map(
          ({ x, y }) => Math.hypot(x - other.x, y - other.y) + 1,
        );
        this.zoom(now / before);
      }
      const pan = event.shiftKey || event.buttons > 1 || down.size > 1;
      this.drag((event.x - last.x) / down.size, (event.y - last.y) / down.size, pan);
      down.set(event.pointerId, event);
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / (event.deltaMode ? 20 : 600)));
    };
  }

  followKeys() {
    this.canvas.onkeydown = (event) => {
      /** @type {Record<string, () => void>} */
      const keys = {
        ArrowLeft: () => this.drag(-20, 0, event.shiftKey),
        ArrowRight: () => this.drag(20, 0, event.shiftKey),
        ArrowUp: () => this.drag(0, -20, event.shiftKey),
        ArrowDown: () => this.drag(0, 20, event.shiftKey),
        "+": () => this.zoom(1.2),
        "=": () => this.zoom(1.2),
        "-": () => this.zoom(1 / 1.2),
        0: () => this.fit(this.azimuth, this.elevation),
      };
      if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in keys)) return;
      event.preventDefault();
      keys[event.key]();
    };
  }

  /** The matrix from the scene to clip space, row by row. */
  matrix() {
    const { width, height } = this.canvas;
    const [right, up, back] = axes(this.azimuth, this.elevation).map((axis) => [
      ...axis,
      -axis.reduce((sum, c, i) => sum + c * this.target[i], 0),
    ]);
    const side = Math.min(width, height) / this.halfSide;
    const row = (/** @type {number[]} */ axis, /** @type {number} */ factor, offset = 0) =>
      axis.map((c, i) => c * factor + (i === 3 ? offset : 0));
    const [x, y] = [row(right, side / width), row(up, side / height)];
    const depth = 4 + Math.hypot(...this.target);
    if (this.orthographic) return [x, y, row(back, -1 / depth), [0, 0, 0, 1]].flat();

    const eye = DISTANCE * this.halfSide;
    const [near, far] = [eye / 50, eye + depth];
    const w = row(back, -1 / eye, 1);
    const z = row(w, (far + near) / (far - near), (-2 * far * near) / (far - near) / eye);
    return [x, y, z, w].flat();
  }
}
