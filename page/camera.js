// The viewpoint, and the pointer and key gestures that move it. The tree fills the unit sphere.

/** How far a perspective camera stands from its target, in halves of the picture's shorter side. */
const DISTANCE = 3.6;

/** How far the view may zoom in and out, as half the picture's shorter side. */
const CLOSEST = 0.002;
const FARTHEST = 8;

/** A drag across the stage turns the tree about once. Steps of a half keep `--view` short. */
const DEGREES_A_PIXEL = 0.5;

/** What one press of a key stands for: a drag of so many pixels, or a zoom by this factor. */
const KEY_DRAG = 20;
const KEY_ZOOM = 1.2;

/** @typedef {[number, number, number]} Vector */

/**
 * The viewer's right, up and backward directions, as for `--view`.
 * @param {number} azimuth
 * @param {number} elevation
 * @returns {[Vector, Vector, Vector]}
 */
export function axes(azimuth, elevation) {
  const az = (azimuth * Math.PI) / 180;
  const el = (elevation * Math.PI) / 180;
  return [
    [Math.cos(az), 0, -Math.sin(az)],
    [-Math.sin(az) * Math.sin(el), Math.cos(el), -Math.cos(az) * Math.sin(el)],
    [Math.sin(az) * Math.cos(el), Math.sin(el), Math.cos(az) * Math.cos(el)],
  ];
}

/** @type {(value: number, least: number, most: number) => number} */
const clamped = (value, least, most) => Math.max(least, Math.min(most, value));

/** The same angle from -180 up to 180. @param {number} degrees */
const wrapped = (degrees) => degrees - 360 * Math.floor((degrees + 180) / 360);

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
   * @param {() => void} turned Is called too if the user has changed the direction.
   */
  constructor(canvas, moved, turned) {
    this.turned = turned;
    this.canvas = canvas;
    this.moved = moved;
    this.followPointers();
    this.followKeys();
  }

  /** The angles as `--view` takes them. */
  get view() {
    return [this.azimuth, this.elevation].map((angle) => Number(angle.toFixed(3))).join(",");
  }

  /**
   * Looks at the whole tree from these angles.
   * @param {number} azimuth
   * @param {number} elevation
   */
  fit(azimuth, elevation) {
    const hasTurned = azimuth !== this.azimuth || elevation !== this.elevation;
    this.aim(azimuth, elevation);
    this.moved();
    if (hasTurned) this.turned();
  }

  /**
   * Like `fit`, but does not report that the user moved the camera.
   * @param {number} azimuth
   * @param {number} elevation
   */
  aim(azimuth, elevation) {
    this.azimuth = azimuth;
    this.elevation = elevation;
    // No tree fills the whole of the sphere around it.
    this.halfSide = 0.9;
    this.target = [0, 0, 0];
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
      this.azimuth = wrapped(this.azimuth - Math.round(x) * DEGREES_A_PIXEL);
      this.elevation = clamped(this.elevation + Math.round(y) * DEGREES_A_PIXEL, -90, 90);
      this.turned();
    }
    this.moved();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.halfSide = clamped(this.halfSide / factor, CLOSEST, FARTHEST);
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
        // Two fingers pinch. The extra pixel keeps their distance from being 0.
        const apart = (/** @type {PointerEvent} */ { x, y }) =>
          Math.hypot(x - other.x, y - other.y) + 1;
        this.zoom(apart(event) / apart(last));
      }
      // `buttons` is 1 for the main button alone.
      const pan = event.shiftKey || event.buttons > 1 || down.size > 1;
      this.drag((event.x - last.x) / down.size, (event.y - last.y) / down.size, pan);
      down.set(event.pointerId, event);
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onwheel = (event) => {
      event.preventDefault();
      // A wheel reports in pixels, or else in lines of about 30.
      const pixels =
        event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      this.zoom(Math.exp(-pixels / 600));
    };
  }

  followKeys() {
    this.canvas.onkeydown = (event) => {
      /** @type {Record<string, () => void>} */
      const keys = {
        ArrowLeft: () => this.drag(-KEY_DRAG, 0, event.shiftKey),
        ArrowRight: () => this.drag(KEY_DRAG, 0, event.shiftKey),
        ArrowUp: () => this.drag(0, -KEY_DRAG, event.shiftKey),
        ArrowDown: () => this.drag(0, KEY_DRAG, event.shiftKey),
        "+": () => this.zoom(KEY_ZOOM),
        "=": () => this.zoom(KEY_ZOOM),
        "-": () => this.zoom(1 / KEY_ZOOM),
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
    // Each row measures along one of the viewer's axes, from the target.
    const [right, up, back] = axes(this.azimuth, this.elevation).map((axis) => {
      const atTarget = axis.reduce((sum, component, i) => sum + component * this.target[i], 0);
      return [...axis, -atTarget];
    });
    const side = Math.min(width, height) / this.halfSide;
    const x = affine(right, side / width, 0);
    const y = affine(up, side / height, 0);
    // Nothing lies farther from the target than this, the floor included.
    const depth = 4 + Math.hypot(...this.target);
    if (this.orthographic) return [x, y, affine(back, -1 / depth, 0), [0, 0, 0, 1]].flat();

    const eye = DISTANCE * this.halfSide;
    const near = eye / 50;
    const far = eye + depth;
    // w is the distance in front of the eye, over the target's. z / w is -1 at `near`, and 1 at `far`.
    const w = affine(back, -1 / eye, 1);
    const z = affine(w, (far + near) / (far - near), (-2 * far * near) / (far - near) / eye);
    return [x, y, z, w].flat();
  }
}

/**
 * The row of a matrix that gives `factor` times what `row` gives, plus `offset`.
 * @param {number[]} row
 * @param {number} factor
 * @param {number} offset
 */
function affine([x, y, z, w], factor, offset) {
  return [x * factor, y * factor, z * factor, w * factor + offset];
}
