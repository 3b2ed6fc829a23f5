// Which script the page works on: a built-in scene, the file that `boxwood view` follows, or a text
// that was typed, opened or linked to.

import { find, say } from "./dom.js";
import { Editor } from "./editor.js";

/** A name that is safe in a file's name, and cannot pass for a flag. @param {string} name */
export const safeName = (name) =>
  name
    .replace(/[^\p{L}\p{N} _.,()+-]/gu, "_")
    .replace(/^[-.]|^$/, "_")
    .slice(0, 80);

export class Source {
  name = "";
  /** Whether the script is the session's own, and not a built-in scene or a text from elsewhere. */
  isOwn = false;
  /** The text that a command line gets by that name, if it gets one. @type {string | null} */
  original = null;

  /**
   * @param {import("./session.js").Session} session
   * @param {() => void} edited
   */
  constructor(session, edited) {
    this.session = session;
    this.editor = new Editor(edited);
  }

  get text() {
    return this.editor.text;
  }

  get isEdited() {
    return this.text !== this.original;
  }

  /** Whether the file has changed on disk under an edit, and the user has yet to choose. */
  get isInConflict() {
    return !find("#conflict").hidden;
  }

  set isInConflict(isInConflict) {
    find("#conflict").hidden = !isInConflict;
  }

  /** How a command line names the script. */
  get words() {
    if (this.isEdited) return [`${safeName(this.name)}.woo`];
    return this.isOwn ? this.session.status.words : [this.name];
  }

  /** @returns {Pick<import("./work.js").Work, "scene" | "script" | "followed">} */
  get stored() {
    const { file, revision } = this.session.status;
    const isFollowing = this.isOwn && file !== null;
    const isBuiltin = this.text === this.session.builtin(this.name)?.script;
    return {
      scene: this.name,
      script: isBuiltin && !isFollowing ? null : this.text,
      followed: isFollowing
        ? { file, revision: this.isInConflict ? null : revision, isEdited: this.isEdited }
        : null,
    };
  }

  /** @param {import("./work.js").Work} work */
  restore({ scene, script, followed }) {
    const { status, text: ownText } = this.session;
    const builtin = this.session.builtin(scene);
    const isSameFile = followed?.file === status.file && status.file !== null;
    this.isOwn = scene === null || isSameFile;
    if (this.isOwn) {
      this.name = status.name;
      // What came from a pipe cannot be named again.
      this.original = status.words[0] === "-" ? null : ownText;
      this.editor.text = (followed?.isEdited ? script : null) ?? ownText;
    } else {
      this.name = safeName(scene ?? "");
      this.original = builtin?.script ?? null;
      this.editor.text = script ?? builtin?.script ?? "";
    }
    const hasFileChanged = status.file !== null && followed?.revision !== status.revision;
    this.isInConflict = this.isOwn && this.isEdited && hasFileChanged;
  }

  /** Says what it takes to run the command that is shown. */
  advise() {
    say("#unsaved", this.isEdited ? "Save the script, and run this command in its folder." : "");
  }
}
