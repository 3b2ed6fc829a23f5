// Joins the page's parts: whatever changes is kept, and brings the tree and the result up to date.

import { complain, forgetError, progress, start, stopped } from "./activity.js";
import { adviseThrough } from "./advice.js";
import { find, saveFile, say } from "./dom.js";
import { chosenScript, saveScript } from "./files.js";
import { fileName, showFooter } from "./footer.js";
import { Growing } from "./growing.js";
import { askJson, makeFile } from "./jobs.js";
import { askForLink, copyLink, renewAddress, workInLink } from "./link.js";
import { showReport, showResult } from "./result.js";
import { chooseScene } from "./scenes.js";
import { Session } from "./session.js";
import { DEPTH, SEED } from "./settings.js";
import { visitorsShell } from "./shell.js";
import { Source, safeName } from "./source.js";
import { Stage } from "./stage.js";
import { OwnRecord, recentWork } from "./storage.js";
import { Tabs } from "./tabs.js";
import { jobFor } from "./tree.js";
import { VERSION, workFrom } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

/** A scene as it comes. */
const UNTOUCHED = { script: null, followed: null, depth: null, seed: null, set: [] };

const [session, definitions] = await Promise.all([Session.open(), askJson("options")]).catch(
  (error) => {
    complain("server", error);
    throw error;
  },
);

const record = new OwnRecord();
const source = new Source(session, changeTree);
const growing = new Growing(source, changeTree, showTree);
const tabs = new Tabs(definitions, changeOptions);
const stage = new Stage(followTurn);

/** What Undo goes back to, the latest last. @type {Work[]} */
const earlier = [];
/** Whether the next tree is of other work, which the camera must turn to. */
let isNewWork = true;
/** @type {string | null} */
let turnedView = null;

/** @returns {Work} */
function currentWork() {
  return {
    version: VERSION,
    ...source.stored,
    ...growing.settings.stored,
    orthographic: stage.camera.orthographic,
    tab: tabs.command,
    options: tabs.entered,
    turnedView,
  };
}

/** @param {Work} work */
function restore(work) {
  source.restore(work);
  growing.restore(work);
  tabs.restore(work.options);
  tabs.select(work.tab);
  stage.setOrthographic(work.orthographic);
  turnedView = work.turnedView;
  isNewWork = true;
  record.turnTo(currentWork());
  find("#undo").disabled = earlier.length === 0;
  changeTree();
}

/** Turns to other work, in a way that can be undone. @param {Work} work */
function turnTo(work) {
  earlier.push(currentWork());
  restore(work);
}

/** Turns to another tree, and keeps the tabs' options. @param {Partial<Work>} tree */
function turnToTree(tree) {
  const work = { ...currentWork(), ...UNTOUCHED, ...tree, turnedView: null };
  const { draw } = tabs.entered;
  if (draw.view === turnedView) delete draw.view;
  turnTo({ ...work, options: { ...work.options, draw } });
}

function keep() {
  const work = currentWork();
  record.keep(work);
  renewAddress(work);
  say("#unkept", record.isKept ? "" : "This browser cannot keep your work. Use Save or Copy link.");
}

function limitsOfTab() {
  const { values } = tabs.form;
  return { "min-size": values["min-size"], "max-parts": values["max-parts"] };
}

function changeTree() {
  for (const kind of ["link", "file", "download"]) forgetError(kind);
  say("#scene", source.name);
  source.advise();
  keep();
  growing.limits = limitsOfTab();
  growing.load();
}

function changeOptions() {
  if (JSON.stringify(limitsOfTab()) !== JSON.stringify(growing.limits)) changeTree();
  else keep();
  if (growing.tree) showTab(growing.tree);
}

/** @param {import("./tree.js").Tree} tree */
function showTree(tree) {
  document.title = `${tree.name} · boxwood`;
  if (isNewWork) stage.turnTo(tree.view, turnedView ?? "");
  isNewWork = false;
  showTab(tree);
}

/** @param {import("./tree.js").Tree} tree */
function showTab(tree) {
  showFooter(tree, tabs.form, session.status.shell ?? visitorsShell());
  showResult(tree, tabs.form, stage);
}

/** The drawing takes the direction that the mesh is turned to, unless one was typed. @param {string} view */
function followTurn(view) {
  const { draw } = tabs.forms;
  const isTyped = "view" in draw.entered && draw.entered.view !== turnedView;
  if (tabs.command !== "mesh" || isTyped) return;
  turnedView = view;
  draw.set("view", view);
  keep();
}

/** @param {Record<string, unknown>} changes Those of a fix. */
function actionFor({ depth, seed, output, ...options }) {
  const { form } = tabs;
  // The page names its own download, so only the format of an `output` counts.
  if (typeof output === "string") options.format = output.split(".").at(-1);
  const isPossible = (/** @type {string} */ name) =>
    options[name] === null || form.fields.has(name);
  if (!Object.keys(options).every(isPossible)) return undefined;
  return () => {
    earlier.push(currentWork());
    find("#undo").disabled = false;
    form.apply(options);
    if (depth !== undefined) growing.settings.set(DEPTH, /** @type {string | null} */ (depth));
    if (seed !== undefined) growing.settings.set(SEED, /** @type {string | null} */ (seed));
    changeTree();
  };
}

function download() {
  const { command, values } = tabs.form;
  start("download", async (signal) => {
    await growing.loading;
    const { tree, isCurrent } = growing;
    if (!tree || !isCurrent) throw new Error("there is no tree for this script yet to download");
    const result = await makeFile(jobFor(tree, command, values), signal, progress);
    saveFile(result.file, fileName(tree.name, values));
    // A mesh that is too large to show has had no figures until now.
    if (tree.shortfall && tree === growing.tree && command === tabs.command) {
      showReport(tree, command, result);
    }
  });
}

/** @param {string} link */
async function workAt(link) {
  const work = await workInLink(link);
  if (work.scene !== null && work.script === null && !session.builtin(work.scene)) {
    throw new Error(`this link names a scene that does not exist, ${safeName(work.scene)}`);
  }
  return work;
}

/** The address's work, or else the last work if no tree was asked for, or else that tree. */
async function begin() {
  const { resumes, depth, seed, set } = session.status;
  const last = resumes ? recentWork()[0]?.work : undefined;
  let work = last ?? workFrom({ version: VERSION, depth, seed, set });
  let failure;
  try {
    if (location.hash) work = await workAt(location.hash);
  } catch (error) {
    failure = error;
  }
  restore(work);
  complain("link", failure);
}

/** The followed file has changed, or the server was started again with another scene. @param {() => void} update */
function followSession(update) {
  const work = currentWork();
  update();
  source.restore(work);
  changeTree();
}

adviseThrough({ inPlainWords: (text) => tabs.form.inPlainWords(text), actionFor });

find("#choose").onclick = () => chooseScene(session, currentWork(), turnToTree, turnTo);
find("#reset").onclick = () => turnToTree(source.stored);
find("#undo").onclick = () => restore(/** @type {Work} */ (earlier.pop()));
find("#download").onclick = download;
find("#share").onclick = () => start("link", () => copyLink(currentWork(), source.text));
find("#follow").onclick = () => askForLink(async (link) => turnTo(await workAt(link)));
find("#save").onclick = () => start("file", () => saveScript(growing.request));
find("#open").onclick = () => find("#file").click();
find("#file").onchange = () => start("file", () => chosenScript(turnToTree));
find("#reload").onclick = () => turnTo({ ...currentWork(), scene: null, followed: null });
find("#keep").onclick = () => {
  source.isInConflict = false;
  source.editor.area.focus();
  keep();
};
find("#again").onclick = () => {
  growing.load();
  if (stopped.includes("download")) download();
  find(`#tab-${tabs.command}`).focus();
};
find("#orthographic").addEventListener("change", keep);
addEventListener("hashchange", ({ newURL }) => {
  // By now `location` may hold the present work again.
  if (new URL(newURL).hash) start("link", async () => turnTo(await workAt(newURL)));
});
addEventListener("beforeunload", (event) => {
  if (!record.isKept && source.isEdited) event.preventDefault();
});

await begin();
if (session.status.isServed) {
  find("#site").hidden = false;
  find("#downloads").hidden = true;
  session.watch(followSession, changeTree);
}
