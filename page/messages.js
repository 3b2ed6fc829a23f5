// What the command says, as the objects of `--message-format json`. Their wording is shown to the
// user and never examined.

/**
 * @typedef {object} Complaint
 * @property {"error" | "warning"} kind
 * @property {string} message
 * @property {string[]} hints
 * @property {{text: string, set: Record<string, string | true | null>}[]} [fixes]
 * @property {number} [line] In the script, counted from 1.
 */

/** @typedef {{kind: "summary"}} Summary Its other keys are figures. */
/** @typedef {{kind: "progress", fraction: number, doing: string}} Progress */
/** @typedef {Complaint | Summary | Progress} Message */

/** An error that the command reported. */
export class CommandError extends Error {
  /**
   * @param {Complaint} complaint
   * @param {boolean} [isOfUsage] Whether the options alone are at fault, whatever the tree.
   */
  constructor(complaint, isOfUsage = false) {
    super(complaint.message);
    this.complaint = complaint;
    this.isOfUsage = isOfUsage;
  }
}

export class ServerGone extends Error {
  constructor() {
    super("the program has stopped. Start boxwood again, and this page will carry on");
  }
}

/** The exit code of a wrong command line. */
const BAD_USAGE = 2;

/** Reads standard error as it arrives, in pieces that may end anywhere. */
export class MessageReader {
  decoder = new TextDecoder();
  unfinishedLine = "";

  /**
   * @param {Uint8Array} bytes
   * @returns {Message[]} The messages that these bytes complete.
   */
  read(bytes) {
    const lines = (this.unfinishedLine + this.decoder.decode(bytes, { stream: true })).split("\n");
    this.unfinishedLine = lines.pop() ?? "";
    const messages = [];
    for (const line of lines) {
      try {
        messages.push(JSON.parse(line));
      } catch {
        // The line is not JSON. Rust's runtime reports running out of memory in plain text.
        console.error(line);
      }
    }
    return messages;
  }
}

/**
 * Why a command failed.
 * @param {Message[]} messages All that it said.
 * @param {number} exitCode
 */
export function failureOf(messages, exitCode) {
  for (const message of messages) {
    if (message.kind === "error") return new CommandError(message, exitCode === BAD_USAGE);
  }
  return new Error("the job was stopped, perhaps for lack of memory; lower the depth");
}
