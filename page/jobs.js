// Asking the backend questions, and running the command for a file.

import { ask, run } from "./backend.js";
import { MessageReader, failureOf } from "./messages.js";

/**
 * @typedef {object} Result
 * @property {Blob} file
 * @property {import("./report.js").Summary} summary The figures of all its summaries.
 * @property {import("./messages.js").Complaint[]} warnings
 */

/** @typedef {(fraction: number, doing: string) => void} ShowProgress */

/** @type {Record<string, string>} */
const MEDIA_TYPES = { svg: "image/svg+xml", png: "image/png", pdf: "application/pdf" };

/** Enough results to keep one for each tab and each download, and no file that would strain memory. */
const MOST_KEPT = 6;
const LARGEST_KEPT = 100e6;

/**
 * The last few results by job, oldest first, so that a download or a return to a tab takes no time.
 * @type {Map<string, Result>}
 */
const recent = new Map();

/** @type {(...question: Parameters<typeof ask>) => Promise<string>} */
export const askText = async (...question) => new TextDecoder().decode(await ask(...question));

/** @type {(question: string, request?: object, signal?: AbortSignal) => Promise<any>} */
export const askJson = async (question, request, signal) =>
  JSON.parse(await askText(question, JSON.stringify(request), signal));

/**
 * @param {import("./backend.js").Job} job Its flags name a format.
 * @param {AbortSignal} signal
 * @param {ShowProgress} [showProgress]
 * @returns {Promise<Result>}
 */
export async function makeFile(job, signal, showProgress) {
  const key = JSON.stringify(job);
  const result = recent.get(key) ?? (await runJob(job, signal, showProgress));
  recent.delete(key);
  if (result.file.size < LARGEST_KEPT) recent.set(key, result);
  if (recent.size > MOST_KEPT) {
    const [oldest] = recent.keys();
    recent.delete(oldest);
  }
  return result;
}

/** @type {typeof makeFile} */
async function runJob(job, signal, showProgress) {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const data = [];
  /** @type {import("./messages.js").Message[]} */
  const messages = [];
  const reader = new MessageReader();
  const exitCode = await run(job, signal, {
    data: (bytes) => data.push(bytes),
    messages: (bytes) => {
      for (const message of reader.read(bytes)) {
        if (message.kind === "progress") showProgress?.(message.fraction, message.doing);
        else messages.push(message);
      }
    },
  });
  if (exitCode !== 0) throw failureOf(messages, exitCode);

  const [, format] = job.flags.find((flag) => flag.startsWith("--format="))?.split("=") ?? [];
  const file = new Blob(data, { type: MEDIA_TYPES[format] ?? "application/octet-stream" });
  /** @type {Result} */
  const result = { file, summary: {}, warnings: [] };
  for (const message of messages) {
    if (message.kind === "summary") Object.assign(result.summary, message);
    if (message.kind === "warning") result.warnings.push(message);
  }
  return result;
}
