// The script's text, its colours and line numbers, and the mark on the line of a mistake.

import { find } from "./dom.js";
import { highlighted } from "./highlight.js";

/** The text area's own letters are clear, and a coloured copy lies under them. */
export class Editor {
  area = find("#script");
  lineCount = 0;

  /** @param {() => void} edited */
  constructor(edited) {
    this.area.oninput = () => {
      this.paint();
      edited();
    };
    this.area.onscroll = () => this.followScroll();
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    // Setting the same text again would move the cursor.
    if (text !== this.text) this.area.value = text;
    this.paint();
  }

  paint() {
    find("#colours").replaceChildren(...highlighted(this.text));
    this.followScroll();
    const count = this.text.split("\n").length;
    if (count === this.lineCount) return;
    this.lineCount = count;
    find("#lines").textContent = Array.from({ length: count }, (_, i) => i + 1).join("\n");
  }

  followScroll() {
    const { scrollLeft, scrollTop } = this.area;
    find("#gutter").style.translate = `0 ${-scrollTop}px`;
    find("#colours").style.translate = `${-scrollLeft}px ${-scrollTop}px`;
  }

  /** @param {import("./messages.js").Complaint} [mistake] One that has a line. */
  mark(mistake) {
    const { area } = this;
    const mark = find("#mistake");
    mark.hidden = find("#diagnostic").hidden = find("#stale").hidden = !mistake;
    area.ariaInvalid = mistake ? "true" : null;
    if (!mistake) return;
    mark.textContent = `${mistake.line}`;
    mark.style.setProperty("--line", `${mistake.line}`);

    // The message takes room from the editor, so the line that is being typed may need to move up.
    const isTyping = document.activeElement === area;
    const typed = this.text.slice(0, area.selectionStart ?? 0).split("\n").length;
    const bottom = ((isTyping ? typed : Number(mistake.line)) + 1) * mark.offsetHeight;
    if (isTyping) area.scrollTop = Math.max(area.scrollTop, bottom - area.clientHeight);
    else area.scrollTop = bottom - area.clientHeight / 2;
  }
}
