// What the backend was started with. Under `boxwood view` that can change while the page is open: the
// script's file may be saved, and the server may be stopped and started again.

import { complain, forgetError, hasLostServer } from "./activity.js";
import { pause } from "./dom.js";
import { askJson, askText } from "./jobs.js";
import { ServerGone } from "./messages.js";

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {string[]} words How a command line names the script.
 * @property {boolean} resumes Whether no tree was asked for, so that the last may come back.
 * @property {string | null} file Tells the followed file from any other, if one is followed.
 * @property {string | null} revision Changes whenever that file does.
 * @property {number | null} depth
 * @property {string | null} seed
 * @property {string[]} set
 * @property {boolean} isServed False in the playground.
 * @property {import("./shell.js").Shell | null} shell
 */

/** Milliseconds between looks at the server: a save then seems to show at once. */
const POLL = { withFile: 300, without: 1000 };

export class Session {
  /** The text of the script that the command named. */
  text = "";

  /**
   * @param {Status} status
   * @param {import("./scenes.js").Scene[]} builtins
   */
  constructor(status, builtins) {
    this.status = status;
    this.builtins = builtins;
  }

  static async open() {
    const [status, builtins] = await Promise.all([askJson("status"), askJson("scenes")]);
    const session = new Session(status, builtins);
    session.text = session.builtin(status.words[0])?.script ?? "";
    if (status.file !== null || !session.text) session.text = (await readScript()) ?? "";
    return session;
  }

  /** @param {string | null} name */
  builtin(name) {
    return this.builtins.find((scene) => scene.name === name);
  }

  /**
   * Looks at the server for as long as the page is open.
   * @param {(update: () => void) => void} changing Is to call `update`, which brings the session up to date.
   * @param {() => void} returned The server answers again.
   */
  async watch(changing, returned) {
    for (;;) {
      await pause(this.status.file === null ? POLL.without : POLL.withFile);
      try {
        const status = await askJson("status");
        const wasLost = hasLostServer();
        forgetError("server");
        if (JSON.stringify(status) !== JSON.stringify(this.status)) {
          const text = (await readScript()) ?? this.text;
          changing(() => Object.assign(this, { status, text }));
        }
        if (wasLost) returned();
      } catch (error) {
        complain("server", error);
      }
    }
  }
}

/** The script's text, or nothing if its file is missing or is no text. */
async function readScript() {
  try {
    const text = await askText("script");
    forgetError("script");
    return text;
  } catch (error) {
    if (error instanceof ServerGone) throw error;
    complain("script", error);
    return undefined;
  }
}
