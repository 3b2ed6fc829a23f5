// The dialog in which a scene is chosen. The command draws its pictures when it is first opened.

import { element, find, imageOf } from "./dom.js";
import { makeFile } from "./jobs.js";

/**
 * @typedef {object} Scene
 * @property {string} name
 * @property {string} family
 * @property {string} summary
 * @property {string} script
 */

const THUMBNAIL = [
  "--paper=60x45mm",
  "--landscape",
  "--dpi=130",
  "--margin=2mm",
  "--stroke=0.06mm",
];

const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));

/** By script. @type {Map<string, HTMLImageElement>} */
const thumbnails = new Map();

/**
 * Opens the dialog.
 * @param {Scene[]} scenes
 * @param {(scene: Scene) => void} chosen
 */
export async function chooseScene(scenes, chosen) {
  const frames = scenes.map(() => element("span", { className: "thumbnail" }));
  const entries = scenes.flatMap((scene, i) => {
    const card = element("button", { type: "button", title: scene.summary });
    card.append(frames[i], scene.name);
    card.onclick = () => {
      dialog.close();
      chosen(scene);
    };
    return scene.family === scenes[i - 1]?.family
      ? [card]
      : [element("h3", { textContent: scene.family }), card];
  });
  find("#scenes").replaceChildren(...entries);
  const drawing = new AbortController();
  dialog.onclose = () => drawing.abort();
  dialog.showModal();

  const queue = scenes.entries();
  const drawNext = async () => {
    for (const [i, { script }] of queue) {
      const draw = async () =>
        imageOf(
          (await makeFile({ command: "draw", flags: THUMBNAIL, script }, "png", drawing.signal))
            .file,
          "",
        );
      // A script with a mistake has no picture, and can still be chosen.
      const image = thumbnails.get(script) ?? (await draw().catch(() => undefined));
      if (drawing.signal.aborted) return;
      if (!image) continue;
      thumbnails.set(script, image);
      frames[i].append(image);
    }
  };
  await Promise.all([drawNext(), drawNext()]);
}

find("#close").onclick = () => dialog.close();
