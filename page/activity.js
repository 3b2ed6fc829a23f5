// The work in progress: one bar shows it, and one button stops it.

import { worded } from "./advice.js";
import { find, say } from "./dom.js";
import { CommandError, ServerGone } from "./messages.js";

/** Milliseconds before work is worth showing. */
const NOTICEABLE = 250;

/** What is running, by kind. @type {Map<string, AbortController>} */
const running = new Map();

/** The last failure of each kind. @type {Map<string, Error>} */
const errors = new Map();

let timer = 0;

/** @type {Error | undefined} */
let shownError;

function show() {
  find("#panel").ariaBusy = `${running.size > 0}`;
  // A tree that cannot be grown explains any other failure, so it comes first.
  const error = errors.get("server") ?? errors.get("tree") ?? [...errors.values()].at(-1);
  if (error !== shownError) {
    const complaint = error instanceof CommandError ? error.complaint : error;
    find("#error").replaceChildren(...(complaint ? worded(complaint) : []));
    find("#error").hidden = find("#refused").hidden = !error;
    shownError = error;
  }
  clearTimeout(timer);
  if (running.size === 0) find("#busy").hidden = true;
  else timer = setTimeout(() => (find("#busy").hidden = false), NOTICEABLE);
}

/**
 * Shows the failure of one kind of work.
 * @param {string} kind
 * @param {unknown} error Undefined if the work went well.
 */
export function complain(kind, error) {
  // The same news again would be read aloud again.
  if (error instanceof ServerGone && errors.get(kind) instanceof ServerGone) return;
  if (!error && !errors.has(kind)) return;
  // Deleting first puts the new error last in the map, and the last is the one that is shown.
  errors.delete(kind);
  if (error) errors.set(kind, /** @type {Error} */ (error));
  show();
}

/** @param {string} kind */
export const forgetError = (kind) => complain(kind, undefined);

/** Whether any work has failed for lack of the server. */
export const hasLostServer = () =>
  [...errors.values()].some((error) => error instanceof ServerGone);

/**
 * @param {number | null} fraction Null while nobody knows how much is done.
 * @param {string} doing
 */
export function progress(fraction, doing) {
  say("#doing", `${doing[0].toUpperCase()}${doing.slice(1)}…`);
  if (fraction === null) find("#progress").removeAttribute("value");
  else find("#progress").setAttribute("value", `${fraction}`);
}

/**
 * Does some work, in place of any of the same kind. Its failure is shown, and not thrown.
 * @param {string} kind
 * @param {(signal: AbortSignal) => Promise<void>} work
 */
export async function start(kind, work) {
  const own = new AbortController();
  cancel(kind);
  running.set(kind, own);
  find("#stopped").hidden = true;
  progress(null, "working");
  show();
  let failure;
  try {
    await work(own.signal);
  } catch (error) {
    failure = error;
  }
  if (running.get(kind) === own) running.delete(kind);
  if (!own.signal.aborted) complain(kind, failure);
  show();
}

/** Ends some work without a word. @param {string} kind */
export const cancel = (kind) => running.get(kind)?.abort();

/** The kinds of work that Stop last ended. @type {string[]} */
export let stopped = [];

find("#stop").onclick = () => {
  stopped = [...running.keys()];
  for (const controller of running.values()) controller.abort();
  find("#stopped").hidden = false;
  find("#again").focus();
};

find("#why").onclick = () => find("#error").scrollIntoView({ block: "start" });
