// The page's backend with no server: each request runs the command as WebAssembly, in a worker of
// its own. Ending the worker stops the job and frees its memory.

/** The scene that the playground opens on. */
const FIRST_SCENE = "twisted";

const module = fetch("boxwood.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`error: cannot load boxwood.wasm (${response.status})`);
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
 * @param {string} input
 * @param {AbortSignal | undefined} signal
 * @param {(stream: number, bytes: Uint8Array<ArrayBuffer>) => void} take
 * @returns {Promise<number>}
 */
async function execute(words, input, signal, take) {
  const message = { module: await module, words, input };
  signal?.throwIfAborted();
  const worker = spare;
  spare = startWorker();
  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () => reject(new Error("error: this browser cannot run boxwood"));
    worker.onmessage = ({ data: [stream, value] }) =>
      stream ? take(stream, value) : resolve(value);
    worker.postMessage(message);
  }).finally(() => worker.terminate());
}

/**
 * What the server of `boxwood view` would answer.
 * @param {string | object} request The name of a route, or the tree that is wanted.
 * @param {AbortSignal} [signal]
 */
export async function ask(request, signal) {
  /** @type {Uint8Array<ArrayBuffer>[][]} */
  const streams = [[], [], []];
  const input = JSON.stringify(request);
  const code = await execute(["view", FIRST_SCENE], input, signal, (i, bytes) =>
    streams[i].push(bytes),
  );
  if (code) throw new Error((await new Blob(streams[2]).text()).trimEnd());
  return new Blob(streams[1]).arrayBuffer();
}

/** @type {typeof import("../src/cli/view/page/backend.js").run} */
export function run({ command, flags, script }, signal, take) {
  return execute([command, "-", "--output=-", ...flags], script, signal, take);
}
