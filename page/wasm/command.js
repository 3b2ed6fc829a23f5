// A worker that runs the command once, and reports its output and its exit code.

import { Exit, imports } from "./wasi.js";

/**
 * @typedef {{kind: "data" | "messages", bytes: Uint8Array<ArrayBuffer>} | {kind: "exit", code: number}} Report
 */

/** @param {Report} report */
function post(report) {
  postMessage(report, { transfer: report.kind === "exit" ? [] : [report.bytes.buffer] });
}

/**
 * When the browser refuses the command memory, it halts with no message. This writes one in its place,
 * after a line feed that ends any unfinished line.
 * @param {unknown} trap
 */
function reportHalt(trap) {
  const message = "the job stopped, most likely since it needs more memory than a page is given";
  const hints = ["lower the depth, or use boxwood on your own computer"];
  const line = JSON.stringify({ kind: "error", message, hints });
  console.error(trap);
  post({ kind: "messages", bytes: new TextEncoder().encode(`\n${line}\n`) });
}

/** @param {MessageEvent<{module: WebAssembly.Module, words: string[], bytes: ArrayBuffer}>} event */
onmessage = async ({ data: { module, words, bytes: input } }) => {
  /** @type {any} */
  let exports;
  const process = {
    memory: () => exports.memory.buffer,
    words: ["boxwood", ...words],
    input: new Uint8Array(input),
    /** @type {import("./wasi.js").Process["write"]} */
    write: (descriptor, bytes) => post({ kind: descriptor === 1 ? "data" : "messages", bytes }),
  };
  let code = 0;
  try {
    exports = (await WebAssembly.instantiate(module, imports(process))).exports;
    exports._start();
  } catch (error) {
    if (error instanceof Exit) {
      code = error.code;
    } else {
      reportHalt(error);
      code = 1;
    }
  }
  post({ kind: "exit", code });
};
