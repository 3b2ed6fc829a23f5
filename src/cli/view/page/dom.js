// Small helpers for the document. Text from a script or a link only ever becomes text nodes.

/** @type {(selector: string, within?: ParentNode) => HTMLInputElement} */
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
  const node = Object.assign(find(selector), { hidden: !text });
  // Writing the same text again would drop its selection, and have it read aloud again.
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Hands a file to the browser's downloads.
 * @param {Blob} file
 * @param {string} name
 */
export function saveFile(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * An image of a file, once it can be shown.
 * @param {Blob} file
 * @param {string} alt
 */
export async function imageOf(file, alt) {
  const image = element("img", { src: URL.createObjectURL(file), alt });
  await image
    .decode()
    .catch(() => {
      throw new Error("error: this browser cannot show the picture; it can still be downloaded");
    })
    .finally(() => URL.revokeObjectURL(image.src));
  return image;
}
