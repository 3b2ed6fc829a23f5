// Keeps the controls, the stage, the download and the link in step with the script.

import { cancel, complain, progress, start, stopped } from "./activity.js";
import { ask } from "./backend.js";
import { row } from "./controls.js";
import { element, find, say, saveFile } from "./dom.js";
import { textOf } from "./editor.js";
import { makeFile, pictureOf } from "./jobs.js";
import * as link from "./link.js";
import { Source, askJson } from "./source.js";
import { Stage } from "./stage.js";
import { Tabs, fileName } from "./tabs.js";

/**
 * @typedef {object} Tree What the backend says about the parts that it sends.
 * @property {string} name
 * @property {string} summary
 * @property {string} script
 * @property {string} typed The scene and its options, as on a command line.
 * @property {string[]} flags The options, for a job.
 * @property {number} depth
 * @property {[number, number]} view
 * @property {import("./controls.js").Control[]} parameters
 * @property {string[]} notices
 * @property {boolean} whole Whether every part was sent.
 * @property {number[]} counts
 * @property {number[]} size
 * @property {Uint8Array} parts
 */

/** Milliseconds of calm before a long job starts, or the link is renewed. */
const SETTLE = 200;

/** Milliseconds after which a tree that is no longer wanted is not waited for. */
const PATIENCE = 1000;

const [session, builtins, ownScript] = await Promise.all([
  askJson("status"),
  askJson("scenes"),
  ask("script"),
]).catch((error) => {
  complain("server", error);
  throw error;
});

/** What the controls ask for. */
const settings = {
  /** @type {number | null} */ depth: session.depth,
  /** @type {string} */ seed: session.seed,
  /** @type {string[]} */ set: session.set,
};

/** @type {Tree | undefined} The last good tree. */
let tree;

/** The request for the tree that is under way. @type {Promise<void> | undefined} */
let loading;
/** Whether the tree is the one that the script and the controls ask for. */
let isCurrent = false;
let [isAnother, stale, linkTimer] = [true, false, 0];

const tabs = new Tabs(() => {
  renewLink();
  showResult();
});
const source = new Source(session, builtins, textOf(ownScript), (another) => {
  isAnother ||= another;
  if (another) reset();
  else change({ set: settings.set.filter((setting) => !isRedeclared(setting)) });
});
const stage = new Stage((view) => {
  // The drawing takes the direction that the mesh was turned to.
  if (tabs.command !== "mesh") return;
  tabs.control("draw", "view").value = view;
  renewLink();
});

/** @param {Partial<typeof settings>} changes */
function change(changes) {
  Object.assign(settings, changes);
  ["link", "file", "download"].forEach((kind) => complain(kind));
  renewLink();
  load();
}

/**
 * Whether the line that declares a setting's parameter has been edited to give it another default.
 * @param {string} setting
 */
function isRedeclared(setting) {
  const name = setting.split("=")[0].replace(/\W/g, "");
  const value = new RegExp(`\\bparam\\s+${name}\\s*=(.*?)(\\sin\\s|//|$)`, "im");
  const [before, now] = [tree?.script, source.editor.text].map((text) =>
    text?.match(value)?.[1].trim(),
  );
  return source.script !== null && before !== undefined && now !== undefined && before !== now;
}

function reset() {
  find("#controls").replaceChildren();
  tabs.control("draw", "view").value = "";
  change({ depth: null, seed: "0", set: [] });
}

/** Fetches the tree. Changes made meanwhile are gathered into one more request. */
function load() {
  say("#scene", source.name);
  [stale, isCurrent] = [true, false];
  loading ??= loadUntilFresh().finally(() => (loading = undefined));
}

async function loadUntilFresh() {
  while (stale) {
    stale = false;
    const { scene, script } = source;
    await start("tree", async (signal) => {
      const overdue = setInterval(() => stale && cancel("tree"), PATIENCE);
      const bytes = await ask({ scene, script, ...settings }, signal)
        .catch((error) => {
          source.editor.mark(error.message);
          // The depth or the seed may be what is wrong.
          if (!find("#controls").children.length)
            showControls({ depth: tree?.depth ?? 1, parameters: [] });
          throw error;
        })
        .finally(() => clearInterval(overdue));
      source.editor.mark("");
      if (scene === source.scene) showTree(bytes, script !== null);
    });
  }
}

/**
 * @param {ArrayBuffer} bytes
 * @param {boolean} edited
 */
function showTree(bytes, edited) {
  const length = new DataView(bytes).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)));
  // As with a parameter, an edit of the script's own depth wins over the slider.
  if (edited && !isAnother && settings.depth !== null && header.depth !== tree?.depth)
    change({ depth: null });
  tree = /** @type {Tree} */ ({ ...header, parts: new Uint8Array(bytes, 4 + length) });
  const count = tree.counts.reduce((sum, count) => sum + count);
  document.title = `${tree.name} · boxwood`;
  say("#summary", tree.summary);
  say("#parts", `${count.toLocaleString("en")} ${count === 1 ? "part" : "parts"}`);

  showControls(tree);
  if (isAnother) stage.face(tree.view, tabs.control("draw", "view").value);
  [isAnother, isCurrent] = [false, !stale];
  showResult();
}

/** @param {Pick<Tree, "depth" | "parameters">} tree */
function showControls({ depth, parameters }) {
  const levels = settings.depth ?? depth;
  const rows = [
    row({ name: "depth", value: levels, range: [1, Math.max(20, levels)], help: "" }, (value) =>
      change({ depth: Number(value) }),
    ),
    row({ name: "seed", value: settings.seed, range: null, help: "" }, (seed) => change({ seed })),
    ...parameters.map((parameter) =>
      row(parameter, (value) => {
        const prefix = `${parameter.name}=`;
        change({
          set: [...settings.set.filter((setting) => !setting.startsWith(prefix)), prefix + value],
        });
      }),
    ),
  ];
  // A row that is in use is kept, and so is the focus.
  const old = [...find("#controls").children];
  const isSame = (/** @type {Element} */ row, /** @type {number} */ i) =>
    row.getAttribute("data-name") === rows[i].dataset.name;
  if (old.length !== rows.length || !old.every(isSame))
    return find("#controls").replaceChildren(...rows);
  old.forEach((row, i) => row.matches(":focus-within, :has(:active)") || row.replaceWith(rows[i]));
}

/**
 * @param {Tree} tree
 * @param {{command: string, flags: string[]}} tab
 */
function jobFor({ flags, script }, tab) {
  return { command: tab.command, flags: [...flags, ...tab.flags], script };
}

/** Shows what the tab's download would hold. */
function showResult() {
  if (!tree) return;
  const [shown, job, { command, format, flags }] = [tree, jobFor(tree, tabs), tabs];
  const words = tabs.commandLine(shown).map((textContent) => element("span", { textContent }));
  find("#command").replaceChildren(...words.flatMap((word) => [" ", word]).slice(1));
  say("#download", `Download ${format.toUpperCase()}`);
  ["result", "download"].forEach((kind) => complain(kind));
  const tell = (report = "", warnings = /** @type {string[]} */ ([])) => {
    const notices = shown.notices.slice(shown.whole || command === "mesh" ? 0 : 1);
    say("#notice", [...notices, ...warnings].join(" "));
    say("#report", report);
  };
  start("result", async (signal) => {
    // With no options, a mesh is just the parts.
    if (command === "mesh" && (flags.length === 0 || !shown.whole)) {
      tell();
      return stage.showParts(shown);
    }
    if (stage.expect(command, shown)) tell();
    await new Promise((resolve) => setTimeout(resolve, SETTLE));
    signal.throwIfAborted();
    const kind = command === "draw" && format !== "png" ? "svg" : format;
    const result = await makeFile(job, kind, signal, progress).catch((error) => {
      if (!signal.aborted) tell();
      throw error;
    });
    if (command === "draw")
      await stage.showPicture(await pictureOf(result, job, signal, progress), signal);
    else await stage.showModel(result.file, format, signal);
    tell(result.report, result.warnings);
  });
}

function download() {
  const { command, flags, format } = tabs;
  start("download", async (signal) => {
    await loading;
    if (!tree || !isCurrent)
      throw new Error("error: there is no tree for this script yet, so nothing to download");
    const [job, name] = [jobFor(tree, { command, flags }), fileName(tree.name, format)];
    saveFile((await makeFile(job, format, signal, progress)).file, name);
  });
}

/**
 * The address that brings back what the page shows.
 * @param {boolean} anywhere Whether it must also work where the script's file is not.
 */
async function address(anywhere) {
  const isFile = source.scene === null && !session.builtin;
  const state = {
    scene: isFile && !anywhere ? null : source.name,
    script: isFile && anywhere ? source.editor.text : source.script,
    revision: isFile && !anywhere ? source.revision : undefined,
    ...settings,
    orthographic: stage.camera.orthographic,
    tab: tabs.command,
    options: tabs.values,
  };
  return new URL(await link.encode(state), location.href).href;
}

function renewLink() {
  clearTimeout(linkTimer);
  // A script that is too long for a link leaves the address bare.
  const renew = async () => history.replaceState(null, "", await address(false).catch(() => "#"));
  linkTimer = setTimeout(renew, SETTLE);
}

async function followLink() {
  try {
    const { scene, script, revision, depth, seed, set, orthographic, tab, options } =
      await link.decode(location.hash);
    const text = (/** @type {unknown} */ value) => (typeof value === "string" ? value : null);
    if (!source.follow(text(scene) || null, text(script), revision)) return renewLink();
    settings.depth = Number.isInteger(depth) ? depth : null;
    settings.seed = text(seed) ?? "0";
    settings.set = Array.isArray(set) ? set.filter(text) : [];
    stage.project(orthographic === true);
    tabs.values = options;
    tabs.select(tab);
    find("#controls").replaceChildren();
    isAnother = true;
    complain("link");
  } catch (error) {
    complain("link", error);
  }
}

find("#reset").onclick = () => {
  isAnother = true;
  reset();
};
find("#download").onclick = download;
find("#again").onclick = () => {
  load();
  if (stopped.includes("download")) download();
  find(`#tab-${tabs.command}`).focus();
};
find("#orthographic").addEventListener("change", renewLink);
find("#share").onclick = () =>
  start("link", async () => {
    const shared = await address(true);
    if (!navigator.clipboard) {
      history.replaceState(null, "", shared);
      throw new Error("error: this page may not copy; take the link from the address bar");
    }
    await navigator.clipboard.writeText(shared);
    say("#share", "Copied");
    setTimeout(() => say("#share", "Copy link"), 1500);
  });
addEventListener("hashchange", () => location.hash && followLink().then(load));

if (location.hash) await followLink();
load();
