// The picture that follows the typing: its replay, and the link between its marks and the program's lines.

import { find, part, svgElement } from "./dom.js";

/** @typedef {{key: number, path: string, is_area: boolean}} Outline */

export class Picture {
  frame = part("picture");
  progress = find("progress", HTMLInputElement);
  /** @type {Animation[]} The picture's own. They are kept, as the browser stops listing one that has ended. */
  animations = [];
  replay = 0;

  /** @param {(line: number) => void} onPointing Gets the line that drew what the pointer is on, or 0. */
  constructor(onPointing) {
    for (const kind of ["pointerover", "pointerdown"]) {
      this.frame.addEventListener(kind, ({ target }) => {
        const line = target instanceof Element ? Number(target.getAttribute("data-line")) : 0;
        onPointing(line);
        this.highlight(line);
      });
    }
    this.progress.addEventListener("input", () => this.seek());
    part("play").addEventListener("click", () => this.play());
  }

  /**
   * While the text does not parse there is no picture, and the last one stays, dimmed.
   * @param {string | undefined} svg
   * @param {Outline[]} outlines
   */
  show(svg, outlines) {
    this.frame.classList.toggle("stale", !svg);
    if (!svg) return;
    this.frame.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
    this.link(outlines, "by-line");
    this.animations = this.frame.getAnimations({ subtree: true });
    this.progress.value = this.progress.max;
    this.seek();
  }

  /**
   * Lays an unseen path over the picture for each outline.
   * @param {Outline[]} outlines
   * @param {string} kind
   */
  link(outlines, kind) {
    for (const { key, path, is_area } of outlines) {
      const attributes = { d: path, class: is_area ? `${kind} area` : kind, "data-line": String(key) };
      this.frame.firstElementChild?.append(svgElement("path", attributes));
    }
  }

  /**
   * Lights what a line drew, and nothing else.
   * @param {number} line
   */
  highlight(line) {
    for (const path of this.frame.querySelectorAll(".by-line"))
      path.classList.toggle("shown", path.getAttribute("data-line") === String(line));
  }

  /**
   * Adds what the calls on a line drew, in place of any other line's.
   * @param {Outline[]} outlines
   */
  linkCalls(outlines) {
    for (const path of this.frame.querySelectorAll(".by-call")) path.remove();
    this.link(outlines, "by-line by-call");
  }

  /** In milliseconds, and a little more, so that the last part is whole. */
  get length() {
    return Number(this.animations.at(-1)?.effect?.getComputedTiming().endTime ?? 0) + 2;
  }

  /** The picture animates itself; the slider holds all its animations at one moment. */
  seek() {
    const time = (this.length * this.progress.valueAsNumber) / Number(this.progress.max);
    cancelAnimationFrame(this.replay);
    for (const animation of this.animations) {
      animation.pause();
      animation.currentTime = time;
    }
  }

  play() {
    const [start, length] = [performance.now(), this.length];
    const advance = () => {
      const share = Math.min(1, (performance.now() - start) / length);
      this.progress.valueAsNumber = share * Number(this.progress.max);
      this.seek();
      if (share < 1) this.replay = requestAnimationFrame(advance);
    };
    advance();
  }
}
