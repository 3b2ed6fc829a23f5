// Recent work, in the browser's storage. Each piece of work has a record of its own, so turning to
// another scene overwrites nothing, and neither does another tab.

import { isUntouched, workFrom } from "./work.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {{key: string, time: number, work: Work}} Kept */

const PREFIX = "boxwood work ";

/** More would be hard to look through. Untouched scenes are dropped first, and then the oldest. */
const MOST_KEPT = 40;

/** All the records, the latest first. @returns {Kept[]} */
export function recentWork() {
  const records = [];
  for (const key of keys()) {
    try {
      const { time, work } = JSON.parse(`${localStorage.getItem(key)}`);
      records.push({ key, time: Number(time), work: workFrom(work) });
    } catch {
      // One damaged record must not hide the others.
    }
  }
  return records.sort((a, b) => b.time - a.time);
}

function keys() {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    // The browser allows this site no storage, which `keep` reports.
    return [];
  }
}

const newKey = () => `${PREFIX}${Date.now()} ${Math.random()}`;

/** The record of the work that this tab shows. */
export class OwnRecord {
  key = newKey();
  /** What this tab last wrote there. @type {string | undefined} */
  written;
  /** Whether the latest work is in storage. */
  isKept = true;

  constructor() {
    addEventListener("storage", ({ key, newValue }) => {
      const isTaken = key === this.key && newValue !== null;
      if (isTaken && this.written && !holdSameWork(newValue, this.written)) {
        this.key = newKey();
        this.write(this.written);
      }
    });
  }

  /** Leaves the present record as it is, and goes on in one for other work. @param {Work} work */
  turnTo(work) {
    const records = recentWork();
    const same = records.find((record) => JSON.stringify(record.work) === JSON.stringify(work));
    this.key = same?.key ?? newKey();
    this.written = undefined;
    if (same) return;
    records.sort((a, b) => Number(isUntouched(a.work)) - Number(isUntouched(b.work)));
    for (const { key } of records.slice(MOST_KEPT - 1)) localStorage.removeItem(key);
  }

  /** @param {Work} work */
  keep(work) {
    const text = JSON.stringify({ time: Date.now(), work });
    // Work that has not changed must not become the latest.
    if (this.isKept && this.written && holdSameWork(text, this.written)) return;
    // A tab that was asleep may have missed the event that says that another has taken its record.
    const stored = keys().includes(this.key) && localStorage.getItem(this.key);
    if (stored && this.written && !holdSameWork(stored, this.written)) this.key = newKey();
    this.write(text);
  }

  /** @param {string} text */
  write(text) {
    try {
      localStorage.setItem(this.key, text);
      this.written = text;
      this.isKept = true;
    } catch {
      this.isKept = false;
    }
  }
}

/** @type {(first: string, second: string) => boolean} */
function holdSameWork(first, second) {
  const withoutTime = (/** @type {string} */ text) => text.slice(text.indexOf(","));
  return withoutTime(first) === withoutTime(second);
}
