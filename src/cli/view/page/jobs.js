// Running the command for a file, and reading what it says.

import { run } from "./backend.js";

/**
 * @typedef {object} Result
 * @property {Blob} file
 * @property {string} report The command's summary.
 * @property {string[]} warnings
 */

/** @type {Record<string, string>} */
const MEDIA_TYPES = { svg: "image/svg+xml", png: "image/png", pdf: "application/pdf" };

/** The bytes of an SVG, and the side of a PNG, past which showing it would hold the page up. */
const [LARGEST_SVG, LONGEST_PNG] = [2e6, 8192];

/** The longer side of the PNG that is shown in its place, in pixels. */
const STAND_IN = 3000;

/** The last few results, so that a download or a return to a tab takes no time. @type {Map<string, Result>} */
const recent = new Map();
const [MOST_RECENT, LARGEST_KEPT] = [6, 100e6];

/**
 * @param {import("./backend.js").Job} job
 * @param {string} format
 * @param {AbortSignal} signal
 * @param {(fraction: number, doing: string) => void} [progress]
 * @returns {Promise<Result>}
 */
export async function makeFile(job, format, signal, progress) {
  job = { ...job, flags: [...job.flags, `--format=${format}`] };
  const key = JSON.stringify(job);
  const result = recent.get(key) ?? (await runJob(job, format, signal, progress));
  if (result.file.size < LARGEST_KEPT) recent.set(key, result);
  if (recent.size > MOST_RECENT) recent.delete([...recent.keys()][0]);
  return result;
}

/**
 * A drawing as the page can show it: the file itself, or else a smaller PNG of it.
 * @param {Result} result An SVG or a PNG.
 * @param {import("./backend.js").Job} job
 * @param {AbortSignal} signal
 * @param {(fraction: number, doing: string) => void} progress
 */
export async function pictureOf({ file, report }, job, signal, progress) {
  const size = report.match(/, ([\d.]+) × ([\d.]+) mm(?:, (\d+) × (\d+) pixels)?$/m) ?? [];
  const [, width, height, columns, rows] = size.map(Number);
  if (!(columns ? Math.max(columns, rows) > LONGEST_PNG : file.size > LARGEST_SVG)) return file;
  const dpi = Math.min(300, Math.round((STAND_IN * 25.4) / Math.max(width, height)));
  const smaller = { ...job, flags: [...job.flags, `--dpi=${dpi}`] };
  return (await makeFile(smaller, "png", signal, progress)).file;
}

/** @type {typeof makeFile} */
async function runJob(job, format, signal, progress) {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const data = [];
  const decoder = new TextDecoder();
  let said = "";
  const code = await run(job, signal, (stream, bytes) => {
    if (stream === 1) return data.push(bytes);
    said = (said + decoder.decode(bytes, { stream: true })).replace(
      /^progress: (\S+) (.*)\n/gm,
      (_, fraction, doing) => {
        progress?.(Number(fraction), doing);
        return "";
      },
    );
  });
  if (code) {
    const complaint = said.match(/^error[^]*/m)?.[0].split("\n\nFor more information")[0];
    throw new Error(
      complaint?.trimEnd() ??
        "error: the job was stopped, perhaps for lack of memory; lower the depth",
    );
  }
  // The preview has given the script's own warnings, which quote it over several lines.
  const lines = said
    .replace(/^warning: .*\n *--> .*\n( *\d* [|=].*\n)*/gm, "")
    .trimEnd()
    .split("\n");
  const isWarning = (/** @type {string} */ line) => line.startsWith("warning: ");
  return {
    file: new Blob(data, { type: MEDIA_TYPES[format] ?? "application/octet-stream" }),
    report: lines.filter((line) => !isWarning(line)).join("\n"),
    warnings: lines.filter(isWarning).map((line) => `W${line.slice(1)}.`),
  };
}
