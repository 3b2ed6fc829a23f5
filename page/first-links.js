// Links with no `version` hold the state of an older page's controls, hidden ones included. This gives
// the options that those controls stood for.

/** @typedef {Record<string, any>} Controls */

/** @param {Record<string, Controls>} tabs By command. */
export function optionsOfFirstVersion({ mesh, solid, draw }) {
  return {
    mesh: mesh && { ...mesh, joints: mesh.joints === true && "fill" },
    solid: solid && ofSolid(solid),
    draw: draw && ofDraw(draw),
  };
}

/** @param {Controls} controls */
function ofSolid({ flag, ...options }) {
  // One menu held a whole flag, such as `split=kit`.
  const [name, value] = `${flag}`.split("=");
  return name === "split" || name === "relief" ? { ...options, [name]: value } : options;
}

/** @param {Controls} controls */
function ofDraw(controls) {
  const { paper = "a4", pen = "0.3mm", dpi = "100" } = controls;
  const style = controls.style || "shaded";
  const isSilhouette = style === "silhouette";
  const isLit = style === "lit";
  const isPng = isLit || (controls.format === "png" && !controls.tile);
  return {
    ...controls,
    paper,
    pen,
    dpi: isPng && dpi,
    tile: !isLit && controls.tile,
    format: isLit ? "png" : controls.format,
    background: ["shaded", "flat", "lit"].includes(style) && controls.background,
    stroke: isSilhouette && controls.stroke === true && "0.1mm",
    joints: isSilhouette && controls.joints === true && "fill",
  };
}
