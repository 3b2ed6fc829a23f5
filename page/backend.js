// The page's backend under `boxwood view`: the server on this machine. In the playground,
// wasm/backend.js takes this file's place, with the same two functions.

import { CommandError, ServerGone } from "./messages.js";

/**
 * @typedef {object} Job A command that reads its script from standard input and writes one file.
 * @property {string} command
 * @property {string[]} flags Each as `--name` or `--name=value`.
 * @property {string} script
 */

/**
 * @typedef {object} Streams What takes a command's output as it comes.
 * @property {(bytes: Uint8Array<ArrayBuffer>) => void} data Standard output.
 * @property {(bytes: Uint8Array<ArrayBuffer>) => void} messages Standard error, as lines of JSON.
 */

/** The kinds of frame in the answer to `/run`. */
const FRAME = { exitCode: 0, data: 1, messages: 2 };

/** Bytes before the content of a frame: 1 for its kind, and 4 for its length, little-endian. */
const FRAME_HEAD = 5;

/**
 * @param {string} route
 * @param {string | ArrayBuffer | undefined} body
 * @param {AbortSignal} [signal]
 */
async function send(route, body, signal) {
  const method = body === undefined ? "GET" : "POST";
  const response = await unlessGone(fetch(route, { method, body, signal }), signal);
  if (!response.ok) throw new CommandError(await response.json());
  return response;
}

/**
 * @template T
 * @param {Promise<T>} exchange
 * @param {AbortSignal} [signal]
 */
async function unlessGone(exchange, signal) {
  try {
    return await exchange;
  } catch {
    signal?.throwIfAborted();
    throw new ServerGone();
  }
}

/**
 * Asks for something that comes whole, unlike the stream from `run`, and gives its bytes.
 * @param {string} question One of those in `session.rs`.
 * @param {string | ArrayBuffer} [body]
 * @param {AbortSignal} [signal]
 */
export async function ask(question, body, signal) {
  const response = await send(question, body, signal);
  return unlessGone(response.arrayBuffer(), signal);
}

/**
 * Runs a job, and gives its exit code.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @param {Streams} streams
 * @returns {Promise<number>}
 */
export async function run(job, signal, streams) {
  const response = await send("run", JSON.stringify(job), signal);
  const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
  let unread = new Uint8Array();
  for (;;) {
    const { value: chunk } = await unlessGone(reader.read(), signal);
    if (!chunk) throw new ServerGone();
    unread = concatenated(unread, chunk);
    while (unread.length >= FRAME_HEAD) {
      const kind = unread[0];
      const length = new DataView(unread.buffer, unread.byteOffset).getUint32(1, true);
      const end = FRAME_HEAD + length;
      if (unread.length < end) break;
      const content = unread.subarray(FRAME_HEAD, end);
      if (kind === FRAME.exitCode) return content[0];
      if (kind === FRAME.data) streams.data(content);
      if (kind === FRAME.messages) streams.messages(content);
      unread = unread.subarray(end);
    }
  }
}

/**
 * @param {Uint8Array} first
 * @param {Uint8Array} second
 */
function concatenated(first, second) {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
