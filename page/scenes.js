// The dialog in which a scene, or earlier work, is chosen. The command draws its pictures.

import { element, find, imageOf } from "./dom.js";
import { askText, makeFile } from "./jobs.js";
import { recentWork } from "./storage.js";
import { jobFor } from "./tree.js";
import { isUntouched } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

/**
 * @typedef {object} Scene
 * @property {string} name
 * @property {string} family
 * @property {string} summary
 * @property {string} script
 */

/** @typedef {Scene & {work?: Work, choose: () => void}} Card */

/**
 * A picture about 300 pixels wide. A tree of more parts than this gets none, and holds up no other.
 * @type {import("./layout.js").Values}
 */
const THUMBNAIL = {
  paper: "60x45mm",
  landscape: true,
  dpi: "130",
  margin: "2mm",
  stroke: "0.06mm",
  "max-parts": "200000",
  format: "png",
};

const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("#scenes-dialog"));

/** By script. @type {Map<string, HTMLImageElement>} */
const thumbnails = new Map();

/**
 * Opens the dialog.
 * @param {import("./session.js").Session} session
 * @param {Work} current
 * @param {(tree: Partial<Work>) => void} takeScene
 * @param {(work: Work) => void} takeWork
 */
export async function chooseScene(session, current, takeScene, takeWork) {
  /** @type {Card[]} */
  const cards = [];
  if (session.status.file !== null) {
    const { name } = session.status;
    const choose = () => takeScene({ scene: null });
    cards.push({ name, family: "Your script", summary: "", script: session.text, choose });
  }
  for (const { time, work } of otherWork(current)) {
    cards.push({
      name: `${work.scene}`,
      family: "Your recent trees",
      summary: new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
      script: work.script ?? session.builtin(work.scene)?.script ?? "",
      work,
      choose: () => takeWork(work),
    });
  }
  for (const scene of session.builtins) {
    cards.push({ ...scene, choose: () => takeScene({ scene: scene.name }) });
  }

  const undrawn = showCards(cards);
  const drawing = new AbortController();
  dialog.onclose = () => drawing.abort();
  dialog.showModal();
  // The server runs two jobs at a time, so two loops share the queue.
  await Promise.all([fillFrames(undrawn, drawing.signal), fillFrames(undrawn, drawing.signal)]);
}

/** The kept work that neither the page nor a built-in scene shows already. @param {Work} current */
function otherWork(current) {
  const isSame = (/** @type {object} */ a, /** @type {object} */ b) =>
    JSON.stringify(a) === JSON.stringify(b);
  return recentWork().filter(({ work }) =>
    isUntouched(work) ? !isSame(work.options, current.options) : !isSame(work, current),
  );
}

/** @param {Card[]} cards */
function showCards(cards) {
  const list = find("#scenes");
  list.replaceChildren();
  const undrawn = [];
  let family;
  for (const card of cards) {
    if (card.family !== family) list.append(element("h3", { textContent: card.family }));
    family = card.family;
    const frame = element("span", { className: "thumbnail" });
    const button = element("button", { type: "button", title: card.summary });
    button.append(frame, card.name);
    if (card.work) button.append(element("small", { textContent: card.summary }));
    button.onclick = () => {
      dialog.close();
      card.choose();
    };
    list.append(button);
    undrawn.push({ card, frame });
  }
  return undrawn;
}

/**
 * Takes frames from the queue until none is left, and puts a picture in each.
 * @param {{card: Card, frame: HTMLElement}[]} queue
 * @param {AbortSignal} signal
 */
async function fillFrames(queue, signal) {
  for (let next = queue.shift(); next; next = queue.shift()) {
    // A script with a mistake has no picture, and can still be chosen.
    const image = await thumbnailOf(next.card, signal).catch(() => undefined);
    if (signal.aborted) return;
    if (image) next.frame.append(image);
  }
}

/**
 * @param {Card} card
 * @param {AbortSignal} signal
 */
async function thumbnailOf({ name, script, work }, signal) {
  if (work) script = await askText("save", JSON.stringify({ ...work, script }), signal);
  const known = thumbnails.get(script);
  if (known && !known.isConnected) return known;
  const { file } = await makeFile(jobFor({ name, script, flags: [] }, "draw", THUMBNAIL), signal);
  const image = await imageOf(file, "");
  thumbnails.set(script, image);
  return image;
}

find("#close").onclick = () => dialog.close();
