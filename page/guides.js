// The lines that lie over a drawing and are not printed: its trim, and a poster's sheets.

const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function svgElement(tag, attributes) {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  return node;
}

/** @type {(kind: string, rectangle: number[]) => SVGElement} */
const outline = (kind, [x, y, width, height]) =>
  svgElement("rect", { class: kind, x, y, width, height });

/**
 * An overlay as large as the picture.
 * @param {import("./report.js").Summary} summary
 */
export function guidesOf({ size, trim, sheets = [] }) {
  const guides = svgElement("svg", { viewBox: `0 0 ${size.join(" ")}`, "aria-hidden": "true" });
  if (trim && trim[0] > 0) guides.append(outline("trim", trim));
  for (const { window } of sheets) {
    if (window) guides.append(outline("sheet", window));
  }
  return guides;
}
