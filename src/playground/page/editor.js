// The editor: a text area with transparent letters, over a copy of its text that is coloured and underlined.

import { element } from "./dom.js";

/**
 * @typedef {{severity: string, message: string, help: ?string, file: ?string, line: ?number, column: ?number}} Diagnostic
 * @typedef {[start: number, end: number, kind: string]} Token
 */

/**
 * The text as nodes, with a span for each token. Tokens may overlap.
 * @param {string} text
 * @param {Token[]} tokens
 */
export function coloured(text, tokens) {
  const kinds = Array(text.length).fill("");
  for (const [start, end, kind] of tokens)
    for (let at = start; at < Math.min(end, text.length); at++) kinds[at] += ` ${kind}`;
  const nodes = document.createDocumentFragment();
  for (let start = 0, end = 1; start < text.length; end++) {
    if (kinds[end] === kinds[start]) continue;
    nodes.append(kinds[start] ? element("span", text.slice(start, end), kinds[start]) : text.slice(start, end));
    start = end;
  }
  return nodes;
}

/**
 * Types the text in place of the key. Unlike setting the value, this keeps the browser's undo history.
 * @param {KeyboardEvent} event
 * @param {string} text
 */
function insert(event, text) {
  if (document.execCommand("insertText", false, text)) event.preventDefault();
}

const INDENT = "    ";

export class Editor {
  /** @type {Token[]} */
  tokens = [];
  /** The text that the tokens are of. */
  text = "";
  /** Whether the last key was Escape, after which Tab moves to the next control. */
  isLeaving = false;
  /** The line that is about to run, or 0. */
  current = 0;

  /**
   * @param {HTMLTextAreaElement} area
   * @param {HTMLElement} copy
   * @param {HTMLElement} numbers
   */
  constructor(area, copy, numbers) {
    this.area = area;
    this.copy = copy;
    this.numbers = numbers;
    area.addEventListener("input", () => this.show(undefined, []));
    area.addEventListener("keydown", (event) => this.indent(event));
    area.addEventListener("scroll", () => {
      numbers.style.translate = `0 ${-area.scrollTop}px`;
      copy.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
    });
  }

  /** The line that the caret is on, counted from 1. */
  get line() {
    return this.area.value.slice(0, this.area.selectionStart).split("\n").length;
  }

  /**
   * @param {Token[] | undefined} tokens Without new ones, those outside what has changed are kept.
   * @param {Diagnostic[]} diagnostics
   */
  show(tokens, diagnostics) {
    const text = this.area.value;
    [this.tokens, this.text] = [tokens ?? this.movedTokens(text), text];
    const lines = text.split("\n");
    const numbers = lines.map((_, index) => element("div", String(index + 1)));
    /** @type {Token[]} */
    const underlines = [];
    for (const { severity, line, column } of diagnostics) {
      if (!line || line > lines.length) continue;
      numbers[line - 1].classList.add(severity);
      const before = [...lines[line - 1]].slice(0, (column ?? 1) - 1).join("").length;
      const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, before);
      const word = lines[line - 1].slice(before).match(/^[":]?[\p{L}\p{N}_]+|^./u)?.[0];
      underlines.push(word ? [start, start + word.length, severity] : [start - 1, start, severity]);
    }
    numbers[this.current - 1]?.classList.add("current");
    this.numbers.replaceChildren();
    numbers.forEach((number) => this.numbers.append(number));
    this.copy.replaceChildren(coloured(text, [...this.tokens, ...underlines]));
  }

  /**
   * @param {string} text
   * @returns {Token[]}
   */
  movedTokens(text) {
    const [old, growth] = [this.text, text.length - this.text.length];
    let [start, end] = [0, old.length];
    while (start < Math.min(old.length, text.length) && old[start] === text[start]) start++;
    while (end > Math.max(start, start - growth) && old[end - 1] === text[end - 1 + growth]) end--;
    return this.tokens
      .filter(([from, to]) => to <= start || from >= end)
      .map(([from, to, kind]) => (to <= start ? [from, to, kind] : [from + growth, to + growth, kind]));
  }

  /**
   * Marks one line, or none, and scrolls to it.
   * @param {number} line
   * @param {"pointed" | "current"} kind
   */
  point(line, kind) {
    if (kind === "current") this.current = line;
    this.numbers.querySelector(`.${kind}`)?.classList.remove(kind);
    const number = this.numbers.children[line - 1];
    if (!(number instanceof HTMLElement)) return;
    number.classList.add(kind);
    const top = number.offsetTop - this.area.scrollTop;
    if (top < 0 || top > this.area.clientHeight - number.offsetHeight)
      this.area.scrollTop = number.offsetTop - this.area.clientHeight / 2;
  }

  /**
   * Enter keeps a line's indentation, and adds to it after an opening. Tab indents, and Shift and Tab do the opposite.
   * @param {KeyboardEvent} event
   */
  indent(event) {
    const { area, isLeaving } = this;
    if (event.key !== "Shift") this.isLeaving = event.key === "Escape";
    const before = area.value.slice(0, area.selectionStart);
    const line = before.slice(before.lastIndexOf("\n") + 1);
    if (event.key === "Enter" && !event.isComposing && !event.ctrlKey && !event.metaKey) {
      insert(event, `\n${line.match(/^[ \t]*/)?.[0]}${/[:[{]\s*$/.test(line) ? INDENT : ""}`);
    } else if (event.key === "Tab" && !isLeaving) {
      if (area.selectionStart === area.selectionEnd && !event.shiftKey) insert(event, INDENT);
      else this.shiftLines(event, before.length - line.length);
    }
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} start Of the first selected line.
   */
  shiftLines(event, start) {
    const area = this.area;
    const end = `${area.value}\n`.indexOf("\n", Math.max(area.selectionEnd - 1, area.selectionStart));
    const lines = area.value.slice(start, end);
    const shifted = event.shiftKey ? lines.replace(/^( {1,4}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    area.setSelectionRange(start, end);
    insert(event, shifted);
    area.setSelectionRange(start, start + shifted.length);
  }
}
