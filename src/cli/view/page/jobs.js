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
