// Showing what a tab's download would hold: the file on the stage, and its figures and advice.

import { forgetError, progress, start } from "./activity.js";
import { note } from "./advice.js";
import { find, pause } from "./dom.js";
import { flagsOf, without } from "./form.js";
import { askJson, makeFile } from "./jobs.js";
import { CommandError } from "./messages.js";
import { showDrawing } from "./picture.js";
import { figuresOf } from "./report.js";
import { jobFor } from "./tree.js";

/** @typedef {import("./form.js").Form} Form */
/** @typedef {import("./jobs.js").Result} Result */
/** @typedef {import("./stage.js").Stage} Stage */
/** @typedef {import("./tree.js").Tree} Tree */

/** Milliseconds of calm before a job starts, so that a moving slider starts none. */
const SETTLE = 200;

/** The options of a mesh that do not change its look, since the stage fits it to the screen. */
const UNSEEN_IN_MESH = ["format", "height", "uv", "normals", "layout", "name", "max-parts"];

/** The command whose figures are shown. */
let reported = "";

/**
 * @param {Tree} tree
 * @param {Form} form
 * @param {Stage} stage
 */
export function showResult(tree, form, stage) {
  const { command, values } = form;
  const looksLikeParts = Object.keys(without(values, UNSEEN_IN_MESH)).length === 0;
  const isShownAsParts = command === "mesh" && (looksLikeParts || tree.shortfall !== null);
  forgetError("result");
  forgetError("download");
  if (command !== reported) showReport(tree, command);
  // A fix is known to work only for the job that offered it.
  find("#report").inert = true;

  start("result", async (signal) => {
    if (isShownAsParts) stage.showParts(tree);
    else stage.expect(command, tree);
    await pause(SETTLE, signal);
    try {
      const bed = await check(form, signal);
      if (command === "draw") {
        await showDrawing(tree, values, stage, signal, (result) =>
          showReport(tree, command, result),
        );
      } else if (command === "solid") {
        // A kit's archive has the same summary as its exploded view.
        const format = values.format === "zip" ? "glb" : `${values.format}`;
        const result = await make(tree, command, { ...values, format }, signal);
        await stage.showModel(result.file, format, values.split === "kit" ? null : bed, signal);
        showReport(tree, command, result, format === values.format);
      } else if (tree.shortfall === null) {
        const result = await make(tree, command, values, signal);
        if (!isShownAsParts) {
          // The stage reads only a merged mesh.
          const isMerged = result.summary.meshes[0].layout === "merged";
          const asMerged = { ...without(values, ["max-parts"]), layout: "merged" };
          const merged = isMerged ? result : await make(tree, command, asMerged, signal);
          await stage.showModel(merged.file, "glb", null, signal);
        }
        showReport(tree, command, result);
      } else {
        showReport(tree, command);
      }
    } catch (error) {
      if (signal.aborted) throw error;
      showReport(tree, command);
      if (error instanceof CommandError) markCause(form, error);
      throw error;
    }
  });
}

/** @type {(tree: Tree, command: string, values: Form["values"], signal: AbortSignal) => Promise<Result>} */
const make = (tree, command, values, signal) =>
  makeFile(jobFor(tree, command, values), signal, progress);

/**
 * Marks each value that the command cannot read, and fails if there is one.
 * @param {Form} form
 * @param {AbortSignal} signal
 * @returns {Promise<number[] | null>} The size of the printer that the print is to fit.
 */
async function check(form, signal) {
  const request = { command: form.command, flags: flagsOf(form.values) };
  const { faults, bed } = await askJson("check", request, signal);
  form.mark(faults);
  const [name] = Object.keys(faults);
  if (name) throw new Error(`--${name}: ${faults[name]}`);
  return bed;
}

/**
 * Marks the option that the command has refused, which is the one that its best fix changes.
 * @param {Form} form
 * @param {CommandError} error
 */
function markCause(form, { complaint, isOfUsage }) {
  const changed = Object.keys(complaint.fixes?.[0]?.set ?? {});
  const name = changed.find((each) => each in form.values);
  if (isOfUsage && name) form.mark({ [name]: complaint.message });
}

/**
 * @param {Tree} tree
 * @param {string} command
 * @param {Result} [result] Once there is one.
 * @param {boolean} [isDownload] Whether its file is the one that would be downloaded.
 */
export function showReport(tree, command, result, isDownload = true) {
  const notes = [];
  if (tree.shortfall && command === "mesh") notes.push(note("advice", { message: tree.shortfall }));
  for (const [name, message] of Object.entries(tree.refusals)) {
    const hasControl = tree.parameters.some((parameter) => parameter.name === name);
    if (!hasControl) notes.push(note("warning", { message: `not set: ${message}` }));
  }
  for (const warning of result?.warnings ?? []) notes.push(note("warning", warning));
  const { advice, hints, fixes } = result?.summary ?? {};
  if (advice) notes.push(note("advice", { message: advice, hints, fixes }));

  const bytes = isDownload ? result?.file.size : undefined;
  find("#figures").replaceChildren(...(result ? figuresOf(command, result.summary, bytes) : []));
  find("#notes").replaceChildren(...notes);
  find("#report").inert = false;
  reported = command;
}
