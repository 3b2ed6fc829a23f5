// Small helpers for the document. Text from a script or a link only ever becomes text nodes.

/**
 * Any element is typed as an input, so that callers need no cast to read `value` or `checked`.
 * @type {(selector: string, within?: ParentNode) => HTMLInputElement}
 */
export const find = (selector, within = document) =>
  /** @type {HTMLInputElement} */ (within.querySelector(selector));

/** @type {(selector: string, within?: ParentNode) => HTMLInputElement[]} */
export const findAll = (selector, within = document) => [
  .../** @type {NodeListOf<HTMLInputElement>} */ (within.querySelectorAll(selector)),
];

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * @param {string} selector
 * @param {string} text Empty to hide the message.
 */
export function say(selector, text) {
  const node = find(selector);
  node.hidden = !text;
  // Writing the same text again would drop its selection, and have it read aloud again.
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Puts text on the clipboard. Safari allows that only during a click, so the text is promised at once,
 * before it is ready.
 * @param {Promise<string>} text
 */
export async function copyText(text) {
  const content = text.then((ready) => new Blob([ready], { type: "text/plain" }));
  const written = navigator.clipboard.write([new ClipboardItem({ "text/plain": content })]);
  // If the text fails, its own error says more than the clipboard's.
  await Promise.all([content, written]);
}

/**
 * Hands a file to the browser's downloads.
 * @param {Blob} file
 * @param {string} name
 */
export function saveFile(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  // Nothing tells when the browser has read the file, so it is given ample time.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * An image of a file, once it can be shown.
 * @param {Blob} file
 * @param {string} alt
 */
export async function imageOf(file, alt) {
  const image = element("img", { src: URL.createObjectURL(file), alt });
  try {
    await image.decode();
  } catch {
    throw new Error("this browser cannot show the picture; it can still be downloaded");
  } finally {
    URL.revokeObjectURL(image.src);
  }
  return image;
}

/**
 * One of the command's clauses, with a capital and a full stop. What it quotes between backticks goes
 * between quotation marks.
 * @param {string} clause
 */
export function sentence(clause) {
  const text = clause.replace(/`([^`]*)`/g, "“$1”").replace(/[^.?!]$/, "$&.");
  // A first word such as `a4`, `glTF` or a file's name keeps its case.
  return text.replace(/^[a-z](?=[a-z'-]*[ ,:.]( |$)|[a-z'-]* )/, (first) => first.toUpperCase());
}

/**
 * Marks a control as wrong, and says why beside it.
 * @param {HTMLElement} input
 * @param {HTMLElement} label
 * @param {string} cause Empty if the control is right.
 */
export function showFault(input, label, cause) {
  input.ariaInvalid = cause ? "true" : null;
  label.hidden = !cause;
  label.textContent = cause && sentence(cause);
}

/**
 * @param {number} milliseconds
 * @param {AbortSignal} [signal] If it is aborted meanwhile, the pause ends in its error.
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal?.throwIfAborted();
}
