// How each tab arranges its command's options. The options themselves, with their help, choices and
// defaults, come from the command: one that is not named here is offered all the same, folded away.

/** @typedef {Record<string, string | true>} Values By long flag. A switch that is on is `true`. */

/**
 * @typedef {object} Need What an option makes no sense without.
 * @property {string} text Completes "Only …".
 * @property {(values: Values) => unknown} isMet
 */

/**
 * @typedef {object} Entry
 * @property {string} [label] If the flag's own name would not do.
 * @property {string} [unset] What leaving it out is called, if the command states no short default.
 * @property {string[]} [suggestions]
 * @property {Need} [need]
 */

/**
 * @typedef {object} Layout
 * @property {Record<string, Entry>} usual The options that are in sight, wherever they apply.
 * @property {Record<string, Record<string, Entry>>} folded By heading.
 * @property {string[][]} rivals Of the options in each list, only the one that was set last counts.
 * @property {Values} initial
 * @property {(values: Values) => string[] | undefined} formats If not every format will do, those
 *   that will, the best first.
 */

const PALETTES = ["2", "3", "4", "brown,green"];
const VIEWS = ["front", "30,15", "iso", "right", "top"];
const BEDS = ["180x180x180", "220x220x250", "250x210x220", "256x256x256"];

/** @type {Need} */
const KIT = { text: "for a kit", isMet: ({ split }) => split === "kit" };
/** @type {Need} */
const RELIEF = { text: "for a relief", isMet: ({ relief }) => relief };
/** @type {Need} */
const POSTER = { text: "for a poster", isMet: ({ tile }) => tile };
/** @type {Need} */
const ONE_SHEET = { text: "for a single sheet", isMet: ({ tile }) => !tile };
/** @type {Need} */
const PAPER = { text: "with a paper", isMet: ({ paper, sheets }) => paper || sheets };
/** @type {Need} */
const UNLIT = { text: "in a style with lines", isMet: ({ style }) => style !== "lit" };

/** @type {(...styles: string[]) => Need} */
const inStyle = (...styles) => ({
  text: `in the style ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(styles)}`,
  isMet: ({ style = "shaded" }) => styles.includes(`${style}`),
});

const THE_TREE = {
  name: { unset: "the scene's" },
  "min-size": { label: "Smallest twig" },
  "max-parts": { label: "Most parts" },
};

/** @type {Layout} */
const MESH = {
  usual: {
    height: { suggestions: ["2m", "6m", "30cm"] },
    animate: { label: "Animation" },
    palette: { label: "Colours", unset: "all", suggestions: PALETTES },
    joints: { label: "Forks" },
    uv: { label: "Texture coordinates" },
    format: {},
  },
  folded: {
    "Wind and timing": {
      wind: { unset: "none", suggestions: ["0.5", "2", "1,90"] },
      duration: {
        need: { text: "with an animation", isMet: ({ animate, wind }) => animate || wind },
      },
    },
    "Objects and faces": { layout: {}, materials: {}, segments: {}, normals: {}, exact: {} },
    Relief: {
      relief: { label: "Relief depth", unset: "none" },
      view: { suggestions: VIEWS, need: RELIEF },
    },
    "The tree": THE_TREE,
  },
  rivals: [],
  initial: {},
  formats: () => undefined,
};

/** @type {Layout} */
const SOLID = {
  usual: {
    height: {},
    fit: { label: "Fit a printer", unset: "no", suggestions: BEDS },
    split: { label: "Print it as", unset: "one piece" },
    bed: { label: "Printer", unset: "any", suggestions: BEDS, need: KIT },
    pieces: { label: "Most pieces", need: KIT },
    relief: { label: "Relief depth", unset: "no relief", suggestions: ["8mm"] },
    view: { suggestions: VIEWS, need: RELIEF },
    palette: {
      label: "Filaments",
      unset: "one",
      suggestions: PALETTES,
      need: { text: "in a format with colour", isMet: ({ format }) => format !== "stl" },
    },
    slicer: {
      need: {
        text: "for a 3MF with filaments",
        isMet: ({ palette, format }) => palette && format === "3mf",
      },
    },
    format: {},
  },
  folded: {
    "Strength and fit": {
      base: {},
      "min-feature": { label: "Thinnest part" },
      joints: { label: "Forks" },
      clearance: { need: KIT },
      "allow-loose": { label: "Allow loose pieces" },
    },
    "The tree": {
      ...THE_TREE,
      normals: { need: { text: "in a GLB", isMet: ({ format }) => format === "glb" } },
    },
  },
  rivals: [
    ["height", "fit"],
    ["split", "relief"],
  ],
  initial: {},
  formats: (values) => (KIT.isMet(values) ? ["zip", "glb"] : ["3mf", "stl", "glb"]),
};

/** @type {Layout} */
const DRAW = {
  usual: {
    style: {},
    view: { unset: "the scene's", suggestions: VIEWS },
    paper: { unset: "cropped", suggestions: ["a4", "a3", "a2", "a1", "letter", "50x70cm"] },
    background: { suggestions: ["white", "ivory", "black"] },
    palette: {
      label: "Colours",
      unset: "all",
      suggestions: PALETTES,
      need: inStyle("shaded", "flat", "lines", "hatch", "lit"),
    },
    pen: { unset: "none", suggestions: ["0.3mm", "0.5mm"], need: inStyle("lines", "hatch") },
    "min-feature": { label: "Narrowest", unset: "any", need: inStyle("silhouette") },
    light: { need: inStyle("lit") },
    shadows: { need: inStyle("shaded", "hatch") },
    format: {},
  },
  folded: {
    "The page": {
      portrait: { need: PAPER },
      landscape: { need: PAPER },
      width: {},
      margin: {},
      dpi: { label: "Resolution", suggestions: ["100", "300", "600"] },
    },
    "For a print shop": {
      bleed: { suggestions: ["3mm"], need: ONE_SHEET },
      "crop-marks": { need: ONE_SHEET },
      cmyk: { label: "CMYK" },
    },
    "A poster on small sheets": {
      tile: { label: "Tile on", unset: "one sheet", suggestions: ["a4", "letter", "a3"] },
      sheets: { suggestions: ["2x2", "3x2", "3x3"], need: POSTER },
      overlap: { need: POSTER },
      "tile-margin": { label: "Sheet's margin", need: POSTER },
    },
    "Lines and light": {
      stroke: { suggestions: ["none", "0.1mm", "0.5mm"], need: UNLIT },
      ink: { need: UNLIT },
      sun: { suggestions: ["-40,45", "40,20"], need: inStyle("shaded", "hatch", "lit") },
      samples: { need: inStyle("lit") },
    },
    "The tree": { joints: { label: "Forks" }, ...THE_TREE },
  },
  rivals: [
    ["paper", "width", "sheets"],
    ["portrait", "landscape"],
    ["pen", "stroke"],
  ],
  initial: { paper: "a4" },
  formats: ({ tile, cmyk, style }) => {
    // In any other format, a poster is a file for each sheet.
    if (tile) return ["pdf"];
    if (cmyk) return ["pdf", "eps"];
    return style === "lit" ? ["png", "pdf", "eps"] : undefined;
  },
};

/** @type {Record<string, Layout>} By command. */
export const LAYOUTS = { mesh: MESH, solid: SOLID, draw: DRAW };
