// The page's backend with no server: each request runs the command as WebAssembly, in a worker of
// its own. Ending the worker stops the job and frees its memory.
//
// playground/build puts the files of this folder beside the page's others.

import { MessageReader, failureOf } from "./messages.js";

const module = fetch("boxwood.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`cannot load boxwood.wasm (${response.status})`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** A worker that has started already, so that a job need not wait for one. */
let spare = startWorker();

function startWorker() {
  return new Worker("command.js", { type: "module" });
}

/**
 * Runs `boxwood WORDS`, and gives its exit code.
 * @param {string[]} words
 * @param {string | Blob} input
 * @param {AbortSignal | undefined} signal
 * @param {import("../backend.js").Streams} streams
 * @returns {Promise<number>}
 */
async function execute(words, input, signal, streams) {
  const bytes = await new Blob([input]).arrayBuffer();
  const request = { module: await module, words: [...words, "--message-format=json"], bytes };
  signal?.throwIfAborted();
  const worker = spare;
  spare = startWorker();
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () => reject(new Error("this browser cannot run boxwood"));
    /** @param {MessageEvent<import("./command.js").Report>} event */
    worker.onmessage = ({ data: report }) => {
      if (report.kind === "exit") resolve(report.code);
      else streams[report.kind](report.bytes);
    };
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}

/**
 * As WebAssembly, `boxwood view` serves nothing. It answers the one question on its standard input.
 * @type {typeof import("../backend.js").ask}
 */
export async function ask(question, body, signal) {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const answer = [];
  /** @type {import("../messages.js").Message[]} */
  const messages = [];
  const reader = new MessageReader();
  const input = new Blob([`${question}\n`, body ?? ""]);
  const exitCode = await execute(["view"], input, signal, {
    data: (bytes) => answer.push(bytes),
    messages: (bytes) => messages.push(...reader.read(bytes)),
  });
  if (exitCode !== 0) throw failureOf(messages, exitCode);
  return new Blob(answer).arrayBuffer();
}

/** @type {typeof import("../backend.js").run} */
export function run({ command, flags, script }, signal, streams) {
  return execute([command, "-", "--output=-", ...flags], script, signal, streams);
}
