// Work in the fragment of an address, as JSON, deflated, in base64url. A browser never
// sends the fragment anywhere.

import { copyText, find, say, showFault } from "./dom.js";
import { workFrom } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

/** Milliseconds of calm before the address is renewed. Browsers limit how often that may be done. */
const SETTLE = 200;

/** Milliseconds for which a button says that it has copied. */
const CONFIRMATION = 1500;

/** The most bytes that a link may unpack to, so that a stranger's cannot fill the memory. */
const LARGEST = 1 << 20;

let addressTimer = 0;

/** Has the address bar hold the work, so that reloading this tab brings back its own. @param {Work} work */
export function renewAddress(work) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(async () => {
    // A script that is too long for a link leaves the address bare.
    history.replaceState(null, "", await encode(work).catch(() => "#"));
  }, SETTLE);
}

/**
 * @param {Work} work
 * @param {string} script The link holds it, since whoever follows the link cannot count on its file,
 *   nor on a built-in scene staying as it is.
 */
export async function copyLink(work, script) {
  const fragment = encode({ ...work, script, followed: null });
  const link = fragment.then((ready) => new URL(ready, location.href).href);
  if (!navigator.clipboard) {
    history.replaceState(null, "", await link);
    throw new Error("this page may not copy; take the link from the address bar");
  }
  await copyText(link);
  say("#share", "Copied");
  setTimeout(() => say("#share", "Copy link"), CONFIRMATION);
}

/**
 * The work in a link to any port or site, which is never visited.
 * @param {string} link
 */
export async function workInLink(link) {
  if (!link.includes("#")) throw new Error("this is no link to a tree, since it has no # in it");
  // Mail breaks long lines, and puts brackets round links.
  const work = workFrom(await decode(link.slice(link.lastIndexOf("#")).replace(/[\s>)]/g, "")));
  // A stranger must not be able to raise a limit.
  for (const values of Object.values(work.options))
    Reflect.deleteProperty(values ?? {}, "max-parts");
  return work;
}

/** Opens the dialog for a link, and closes it once `open` has succeeded. @param {(link: string) => Promise<void>} open */
export function askForLink(open) {
  const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("#link-dialog"));
  const box = find("#link");
  const fault = find(".fault", dialog);
  box.value = "";
  showFault(box, fault, "");
  find("#cancel").onclick = () => dialog.close();
  find("form", dialog).onsubmit = async (event) => {
    event.preventDefault();
    try {
      await open(box.value);
      dialog.close();
    } catch (error) {
      showFault(box, fault, /** @type {Error} */ (error).message);
    }
  };
  dialog.showModal();
}

/** @param {object} state */
async function encode(state) {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > LARGEST)
    throw new Error("a link holds at most 1 MiB; save the script, and share that");
  const packed = json.stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/**
 * What a fragment holds. It may come from anyone, so none of it can be trusted.
 * @param {string} fragment
 * @returns {Promise<Record<string, any>>}
 */
async function decode(fragment) {
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, out) {
      size += chunk.length;
      if (size > LARGEST) throw new RangeError();
      out.enqueue(chunk);
    },
  });
  try {
    const binary = atob(fragment.slice(1).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const packed = new Blob([bytes]).stream();
    const unpacked = packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
    // Spreading makes an object of any JSON, even `null`.
    return { ...(await new Response(unpacked).json()) };
  } catch {
    throw new Error(
      `this link ${size > LARGEST ? "holds more than 1 MiB" : "is damaged, or was cut short"}`,
    );
  }
}
