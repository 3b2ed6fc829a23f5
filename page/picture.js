// The jobs behind the Drawing tab: the download itself, a quick draft while that is slow, and a
// picture that stands in for a file that a browser cannot show.

import { progress } from "./activity.js";
import { pause } from "./dom.js";
import { without } from "./form.js";
import { makeFile } from "./jobs.js";
import { jobFor } from "./tree.js";

/** @typedef {import("./jobs.js").Result} Result */
/** @typedef {import("./layout.js").Values} Values */
/** @typedef {import("./tree.js").Tree} Tree */

/** The options that only a printer of the file needs. */
const FOR_PRINTING = ["tile", "sheets", "overlap", "tile-margin", "cmyk"];

/** Milliseconds after which a picture is slow enough for a draft. */
const SLOW = 300;

/** A draft of this size and of this many parts takes a fraction of a second, even in the playground. */
const DRAFT = { pixels: 500, parts: 4000 };

/** The bytes of an SVG past which showing it would hold the page up. */
const LARGEST_SVG = 2e6;

/** The pixels along a PNG past which some browsers refuse to show it. */
const LONGEST_PNG = 8192;

/** The longer side, in pixels, of a stand-in: sharp on any screen, or on most if it is slow to render. */
const STAND_IN_PIXELS = { drawn: 3000, lit: 1200 };

/** The command's usual resolution, which a stand-in need not pass. */
const USUAL_DPI = 300;

const MILLIMETRES_AN_INCH = 25.4;

/**
 * @param {Tree} tree
 * @param {Values} values
 * @param {import("./stage.js").Stage} stage
 * @param {AbortSignal} signal
 * @param {(result: Result) => void} report Takes the download, as soon as it is made.
 */
export async function showDrawing(tree, values, stage, signal, report) {
  const drafting = new AbortController();
  signal.addEventListener("abort", () => drafting.abort());
  // A draft that fails has nothing to say that the real job will not.
  showDraft(tree, values, stage, drafting.signal).catch(() => {});
  try {
    const download = await makeFile(jobFor(tree, "draw", values), signal, progress);
    report(download);
    const file = await showable(download, tree, values, signal);
    drafting.abort();
    await stage.showPicture(file, download.summary, signal);
  } finally {
    drafting.abort();
  }
}

/**
 * @param {Tree} tree
 * @param {Values} values
 * @param {import("./stage.js").Stage} stage
 * @param {AbortSignal} signal
 */
async function showDraft(tree, values, stage, signal) {
  const draft = without(values, [...FOR_PRINTING, "min-feature"]);
  if (values.sheets) delete draft.portrait;
  if (values.sheets) delete draft.landscape;
  draft.format = "png";
  draft.dpi = `${Math.ceil(dpiFor(DRAFT.pixels, roughLength(`${draft.paper ?? draft.width}`)))}`;
  if (values.style === "lit") {
    draft.samples = "2";
  } else if (tree.count > DRAFT.parts) {
    // Each level at least doubles the parts of most trees.
    const fewer = Math.ceil(Math.log2(tree.count / DRAFT.parts));
    draft.depth = `${Math.max(1, tree.shownDepth - fewer)}`;
  } else {
    delete draft.shadows;
  }
  await pause(SLOW, signal);
  const { file } = await makeFile(jobFor(tree, "draw", draft), signal);
  await stage.showPicture(file, undefined, signal);
}

/**
 * About how long a page is, in millimetres. Only a draft's speed and sharpness depend on it.
 * @param {string} size A paper or a width, as it was typed.
 */
function roughLength(size) {
  const [, number] = size.match(/^[ab](\d)$/i) ?? [];
  if (number) return 1200 / Math.SQRT2 ** Number(number);
  const longest = Math.max(...(size.match(/[\d.]+/g) ?? ["300"]).map(Number));
  if (/cm/i.test(size)) return 10 * longest;
  if (/in|"/i.test(size)) return MILLIMETRES_AN_INCH * longest;
  return /[\d ]m\b/i.test(size) ? 1000 * longest : longest;
}

/** @type {(pixels: number, millimetres: number) => number} */
const dpiFor = (pixels, millimetres) =>
  Math.min(USUAL_DPI, pixels / (millimetres / MILLIMETRES_AN_INCH));

/**
 * The download if the page can show it, or else the same picture as an SVG, or else a smaller PNG.
 * @param {Result} download
 * @param {Tree} tree
 * @param {Values} values
 * @param {AbortSignal} signal
 */
async function showable(download, tree, values, signal) {
  const { size, pixels } = download.summary;
  if (values.format === "png" && Math.max(...pixels) <= LONGEST_PNG) return download.file;

  let whole = without(values, FOR_PRINTING);
  if (values.sheets) {
    const orientation = size[0] > size[1] ? "landscape" : "portrait";
    whole = without(whole, ["portrait", "landscape"]);
    Object.assign(whole, { paper: `${size.join("x")}mm`, [orientation]: true });
  }
  const make = (/** @type {Values} */ changes) =>
    makeFile(jobFor(tree, "draw", { ...whole, ...changes }), signal, progress);
  const isLit = values.style === "lit";
  if (values.format !== "png" && !isLit) {
    const { file } = values.format === "svg" ? download : await make({ format: "svg" });
    if (file.size <= LARGEST_SVG) return file;
  }
  const dpi = dpiFor(isLit ? STAND_IN_PIXELS.lit : STAND_IN_PIXELS.drawn, Math.max(...size));
  return (await make({ format: "png", dpi: `${Math.round(dpi)}` })).file;
}
