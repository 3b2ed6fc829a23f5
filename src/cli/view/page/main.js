// Keeps the controls, the picture and the downloads in step with the server.

import { Camera } from "./camera.js";
import { element, row } from "./controls.js";
import { Renderer } from "./renderer.js";

/**
 * @typedef {object} Tree What the server says about the parts that it sends.
 * @property {string} name
 * @property {string} summary
 * @property {string} typed The scene and its options, as on a command line.
 * @property {number} depth
 * @property {[number, number]} view
 * @property {import("./controls.js").Control[]} parameters
 * @property {string[]} notices
 * @property {number[]} counts
 * @property {number[]} size
 */

/** Milliseconds between looks at the script's file. */
const POLL = 300;
const GONE = "error: boxwood view has stopped; start it again to go on";

/** @type {(selector: string, within?: ParentNode) => HTMLInputElement} */
const find = (selector, within = document) =>
  /** @type {HTMLInputElement} */ (within.querySelector(selector));
const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const downloads = [
  .../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".download")),
];

const start = await (await fetch("status")).json();
let revision = start.revision;

/** What the controls ask for. A `scene` of null is the one that the command named. */
const choice = {
  /** @type {string | null} */ scene: null,
  /** @type {number | null} */ depth: start.depth,
  /** @type {string} */ seed: start.seed,
  /** @type {string[]} */ set: start.set,
};

/** @type {Tree | undefined} The last good tree. */
let tree;
/** @type {Renderer | undefined} */
let renderer;
/** What the rows of controls were made from. They are kept while that stays, and so is the focus. */
let controlsMadeFrom = "";
let fitNext = true;
let frame = 0;
let loading = false;
let stale = false;

const camera = new Camera(canvas, redraw);

function redraw() {
  showCommands();
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    renderer?.draw(camera.matrix());
  });
}

/**
 * @param {string} selector
 * @param {string} text Empty to hide the message.
 */
function say(selector, text) {
  Object.assign(find(selector), { textContent: text, hidden: !text });
}

/** @param {unknown} error */
function complain(error) {
  say("#error", /** @type {Error} */ (error).message);
}

/**
 * @param {string} route
 * @param {object} [more] What the request says besides the choice.
 */
async function post(route, more) {
  const body = JSON.stringify({ ...choice, ...more });
  const response = await fetch(route, { method: "POST", body }).catch(() =>
    Promise.reject(new Error(GONE)),
  );
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** Fetches the tree. Changes made meanwhile are gathered into one more request. */
async function load() {
  stale = true;
  if (loading) return;
  loading = true;
  while (stale) {
    stale = false;
    const { scene } = choice;
    try {
      const bytes = await (await post("tree")).arrayBuffer();
      if (scene === choice.scene) show(bytes);
    } catch (error) {
      complain(error);
    }
  }
  loading = false;
}

/** @param {ArrayBuffer} bytes */
function show(bytes) {
  const length = new DataView(bytes).getUint32(0, true);
  tree = /** @type {Tree} */ (
    JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)))
  );
  const parts = tree.counts.reduce((sum, count) => sum + count);
  document.title = `${tree.name} · boxwood`;
  say("#summary", tree.summary);
  say("#parts", `${parts.toLocaleString("en")} ${parts === 1 ? "part" : "parts"}`);
  say("#notice", tree.notices.join(" "));
  say("#error", "");
  showControls(tree);
  if (fitNext) camera.fit(...tree.view);
  fitNext = false;
  redraw();
  renderer ??= new Renderer(canvas);
  renderer.setTree(new Uint8Array(bytes, 4 + length), tree.counts, -tree.size[1] / 2);
}

/** @param {Tree} tree */
function showControls({ depth, parameters }) {
  const made = `${revision} ${choice.scene}`;
  if (made === controlsMadeFrom && find("#controls").childElementCount === parameters.length + 2)
    return;
  controlsMadeFrom = made;
  const change = (/** @type {Partial<typeof choice>} */ changes) => {
    Object.assign(choice, changes);
    load();
  };
  const levels = choice.depth ?? depth;
  find("#controls").replaceChildren(
    row({ name: "depth", value: levels, range: [1, Math.max(20, levels)], help: "" }, (value) =>
      change({ depth: Number(value) }),
    ),
    row({ name: "seed", value: choice.seed, range: null, help: "" }, (seed) => change({ seed })),
    ...parameters.map((parameter) =>
      row(parameter, (value) => {
        const prefix = `${parameter.name}=`;
        change({
          set: [...choice.set.filter((setting) => !setting.startsWith(prefix)), prefix + value],
        });
      }),
    ),
  );
}

/**
 * What a download's own controls ask for, and the command line for the same file.
 * @param {HTMLElement} download
 */
function fileFor(download) {
  const [format, style, relief] = ["format", "style", "relief"].map(
    (name) => find(`[name=${name}]`, download)?.value,
  );
  const { view } = camera;
  const options = style
    ? ` --style ${style} --view ${view}`
    : relief
      ? ` --relief ${relief}mm --view ${view}`
      : "";
  const name = `${tree?.name.replace(/[^\p{L}\p{N}_-]/gu, "_").replace(/^-/, "_")}.${format}`;
  const command = `boxwood ${download.dataset.job} ${tree?.typed}${options} -o ${name}`;
  return {
    name,
    command,
    request: { format, style, view, relief: relief ? Number(relief) : null },
  };
}

function showCommands() {
  if (tree)
    downloads.forEach(
      (download) => (find("code", download).textContent = fileFor(download).command),
    );
}

/** @param {HTMLElement} download */
async function save(download) {
  const [button, { name, request }] = [find("button", download), fileFor(download)];
  if (button.ariaBusy) return;
  button.ariaBusy = "true";
  try {
    const href = URL.createObjectURL(await (await post("file", request)).blob());
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say("#error", "");
  } catch (error) {
    complain(error);
  }
  button.ariaBusy = null;
}

async function listScenes() {
  const select = find("#scene");
  if (!start.builtin) select.append(element("option", { value: "", textContent: start.name }));
  /** @type {HTMLOptGroupElement | undefined} */
  let group;
  for (const { name, family } of await (await fetch("scenes")).json()) {
    if (!group || group.label !== family)
      select.append((group = element("optgroup", { label: family })));
    group.append(
      element("option", { textContent: name, selected: start.builtin && name === start.name }),
    );
  }
}

function reset() {
  Object.assign(choice, { depth: null, seed: "0", set: [] });
  controlsMadeFrom = "";
  load();
}

async function followFile() {
  try {
    const status = await (await fetch("status")).json();
    if (status.revision !== revision || find("#error").textContent === GONE) {
      revision = status.revision;
      load();
    }
  } catch {
    say("#error", GONE);
  }
  setTimeout(followFile, POLL);
}

find("#reset").onclick = reset;
find("#scene").onchange = () => {
  choice.scene = find("#scene").value || null;
  fitNext = true;
  reset();
};
find("#orthographic").onchange = () => {
  camera.orthographic = find("#orthographic").checked;
  redraw();
};
for (const button of /** @type {NodeListOf<HTMLElement>} */ (
  document.querySelectorAll("[data-view]")
)) {
  const [azimuth, elevation] = `${button.dataset.view}`.split(",").map(Number);
  button.onclick = () => camera.fit(azimuth, elevation);
}
for (const download of downloads) {
  find("button", download).onclick = () => save(download);
  download.onchange = () => {
    // Only a PNG can be lit.
    if (find("[name=style]", download)?.value === "lit")
      find("[name=format]", download).value = "png";
    showCommands();
  };
}
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => {
  renderer = undefined;
  load();
});
new ResizeObserver(redraw).observe(canvas);

listScenes();
load();
if (!start.builtin) followFile();
