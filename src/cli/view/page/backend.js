// The page's backend under `boxwood view`: the server on this machine. The playground has another
// file of this name, with the same two functions.

/**
 * @typedef {object} Job A command that reads its script from standard input and writes one file.
 * @property {string} command
 * @property {string[]} flags Each as `--name` or `--name=value`.
 * @property {string} script
 */

/** Bytes before the content of a frame: its kind and its length. */
const HEAD = 5;

/**
 * @param {string} route
 * @param {object | undefined} request
 * @param {AbortSignal} [signal]
 */
async function send(route, request, signal) {
  const post = request && { method: "POST", body: JSON.stringify(request) };
  const response = await fetch(route, { ...post, signal }).catch(() => {
    signal?.throwIfAborted();
    throw new Error("error: boxwood view has stopped; start it again to go on");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string | object} request The name of a route, or the tree that is wanted.
 * @param {AbortSignal} [signal]
 */
export async function ask(request, signal) {
  const answer =
    typeof request === "string" ? send(request, undefined, signal) : send("tree", request, signal);
  return (await answer).arrayBuffer();
}

/**
 * Runs a job, and gives its exit code.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @param {(stream: number, bytes: Uint8Array<ArrayBuffer>) => void} take Takes standard output (1) and error (2).
 * @returns {Promise<number>}
 */
export async function run(job, signal, take) {
  const reader = /** @type {ReadableStream<Uint8Array>} */ (
    (await send("run", job, signal)).body
  ).getReader();
  let rest = new Uint8Array();
  for (let chunk; (chunk = (await reader.read()).value);) {
    const joined = new Uint8Array(rest.length + chunk.length);
    joined.set(rest);
    joined.set(chunk, rest.length);
    rest = joined;
    while (rest.length >= HEAD) {
      const end = HEAD + new DataView(rest.buffer, rest.byteOffset).getUint32(1, true);
      if (rest.length < end) break;
      if (rest[0] === 0) return rest[HEAD];
      take(rest[0], rest.subarray(HEAD, end));
      rest = rest.subarray(end);
    }
  }
  throw new Error("error: boxwood view stopped before the file was finished");
}
