// The script's text, its line numbers, and the mark on the line of a mistake.

import { find } from "./dom.js";

/**
 * A script's bytes as text, in the encodings that the command reads.
 * @param {ArrayBuffer} buffer
 */
export function textOf(buffer) {
  const [first, second] = new Uint8Array(buffer);
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  let text;
  try {
    text = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", {
      fatal: true,
    }).decode(buffer);
  } catch {
    text = new TextDecoder("windows-1252").decode(buffer);
  }
  return text.replace(/\r\n?/g, "\n");
}

export class Editor {
  area = find("#script");
  lineCount = 0;

  /** @param {(text: string) => void} edited */
  constructor(edited) {
    this.area.oninput = () => {
      this.numberLines();
      edited(this.text);
    };
    this.area.onscroll = () => (find("#gutter").style.translate = `0 ${-this.area.scrollTop}px`);
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    if (text !== this.text) this.area.value = text;
    this.numberLines();
  }

  numberLines() {
    const count = this.text.split("\n").length;
    if (count !== this.lineCount)
      find("#lines").textContent = Array.from({ length: count }, (_, i) => i + 1).join("\n");
    this.lineCount = count;
  }

  /**
   * Marks the line that an error message points to, if it points to one.
   * @param {string} message
   */
  mark(message) {
    const line = message.match(/^ *--> .*:(\d+):\d+$/m)?.[1];
    const mark = Object.assign(find("#mistake"), { hidden: !line, textContent: line });
    mark.style.setProperty("--line", line ?? "1");
    this.area.ariaInvalid = line ? "true" : null;
    if (line && document.activeElement !== this.area)
      this.area.scrollTop = mark.offsetTop - this.area.clientHeight / 2;
  }
}
