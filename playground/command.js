// A worker that runs the command once, under as much of WASI as it needs: arguments, the three
// standard streams and a clock. It has no files and no network.
//
// It posts [1, bytes] and [2, bytes] for standard output and error, and last [0, exit code].

const [SUCCESS, BAD_DESCRIPTOR, UNSUPPORTED] = [0, 8, 52];

const OUT_OF_MEMORY =
  "error: this needs more memory than the browser gives a page; lower the depth, or use the command line";

const encoder = new TextEncoder();

class Exit {
  /** @param {number} code */
  constructor(code) {
    this.code = code;
  }
}

/**
 * @param {() => ArrayBuffer} memory It is replaced whenever it grows.
 * @param {string[]} words
 * @param {Uint8Array} input
 * @param {(stream: number, bytes: Uint8Array<ArrayBuffer>) => void} write
 * @returns {Record<string, (...numbers: any[]) => number>}
 */
function system(memory, words, input, write) {
  const view = () => new DataView(memory());
  const bytes = (/** @type {number} */ at, /** @type {number} */ length) =>
    new Uint8Array(memory(), at, length);
  const store = (/** @type {number} */ at, /** @type {number} */ value) => {
    view().setUint32(at, value, true);
    return SUCCESS;
  };
  /** The buffers of a list of (address, length) pairs. */
  const buffers = (/** @type {number} */ at, /** @type {number} */ count) =>
    Array.from({ length: count }, (_, i) =>
      bytes(view().getUint32(at + 8 * i, true), view().getUint32(at + 8 * i + 4, true)),
    );
  /** The two calls by which a program reads a list of strings. */
  const list = (/** @type {string} */ name, /** @type {string[]} */ strings) => {
    const items = strings.map((string) => encoder.encode(`${string}\0`));
    return {
      [`${name}_sizes_get`]: (/** @type {number} */ count, /** @type {number} */ size) =>
        store(count, items.length) |
        store(
          size,
          items.reduce((sum, item) => sum + item.length, 0),
        ),
      [`${name}_get`]: (/** @type {number} */ pointers, /** @type {number} */ at) => {
        items.forEach((item, i) => {
          store(pointers + 4 * i, at);
          bytes(at, item.length).set(item);
          at += item.length;
        });
        return SUCCESS;
      },
    };
  };
  return {
    ...list("args", ["boxwood", ...words]),
    ...list("environ", ["BOXWOOD_PROGRESS=1"]),
    fd_read(_, at, count, result) {
      const before = input.length;
      for (const buffer of buffers(at, count)) {
        buffer.set(input.subarray(0, buffer.length));
        input = input.subarray(buffer.length);
      }
      return store(result, before - input.length);
    },
    fd_write(stream, at, count, result) {
      const written = buffers(at, count).filter((buffer) => buffer.length);
      written.forEach((buffer) => write(stream, buffer.slice()));
      return store(
        result,
        written.reduce((sum, buffer) => sum + buffer.length, 0),
      );
    },
    fd_prestat_get: () => BAD_DESCRIPTOR,
    clock_time_get(_, __, result) {
      view().setBigUint64(result, BigInt(Math.round(performance.now() * 1e6)), true);
      return SUCCESS;
    },
    random_get(at, length) {
      crypto.getRandomValues(bytes(at, length));
      return SUCCESS;
    },
    proc_exit(code) {
      throw new Exit(code);
    },
  };
}

/** @param {MessageEvent<{module: WebAssembly.Module, words: string[], input: string}>} message */
onmessage = async ({ data: { module, words, input } }) => {
  let lastMessages = "";
  const write = (/** @type {number} */ stream, /** @type {Uint8Array<ArrayBuffer>} */ bytes) => {
    if (stream === 2) lastMessages = lastMessages.slice(-500) + new TextDecoder().decode(bytes);
    postMessage([stream, bytes], { transfer: [bytes.buffer] });
  };
  try {
    /** @type {any} */
    let exports;
    const calls = system(() => exports.memory.buffer, words, encoder.encode(input), write);
    const wasi = new Proxy(calls, { get: (_, name) => calls[String(name)] ?? (() => UNSUPPORTED) });
    // What an older libc lacks. Only the attempt to start a thread is ever made.
    const env = new Proxy(
      {},
      { get: (_, name) => () => (name === "pthread_create" ? UNSUPPORTED : SUCCESS) },
    );
    ({ exports } = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: wasi, env }));
    exports._start();
    postMessage([0, 0]);
  } catch (error) {
    if (error instanceof Exit) return postMessage([0, error.code]);
    const starved = /memory allocation|capacity overflow|out of memory/i.test(
      `${lastMessages} ${error}`,
    );
    write(2, encoder.encode(`\n${starved ? OUT_OF_MEMORY : `error: boxwood stopped: ${error}`}\n`));
    postMessage([0, 1]);
  }
};
