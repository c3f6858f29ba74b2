// The screen of a program that is running: shows what changes, and takes keys and clicks.

import { element, find, part, svgElement } from "./dom.js";

/**
 * @typedef {{view: number[], background: string, images: string, count: number, chunks: Record<number, string>, turtles: string}} Patch
 * @typedef {Record<string, string | number[]>} PageEvent
 */

/** @type {Record<string, string>} Tk's names for the keys that a browser calls otherwise. */
const TK_NAMES = {
  " ": "space",
  Enter: "Return",
  Backspace: "BackSpace",
  PageUp: "Prior",
  PageDown: "Next",
  Shift: "Shift_L",
  Control: "Control_L",
  Alt: "Alt_L",
};
/** @type {Record<string, string>} These come first on the screen, and stand in if the program names no key. */
const USUAL_KEYS = { Left: "←", Up: "↑", Down: "↓", Right: "→", space: "space" };
const REPEAT_DELAY_MS = 250;
const REPEAT_INTERVAL_MS = 40;

/** @param {string} key */
const tkName = (key) => TK_NAMES[key] ?? key.replace(/^Arrow/, "");

export class Stage {
  frame = part("stage");
  ground = svgElement("rect");
  images = svgElement("defs");
  marks = svgElement("g");
  turtles = svgElement("g");
  /** The turtles have a layer of their own, so that the marks are not painted again when they move. */
  layers = [svgElement("svg"), svgElement("svg")];
  /** @type {Map<string, string>} The names of the keys that are down, by their places on the keyboard. */
  held = new Map();
  /** What is shown now, so that it is not replaced by the same. */
  shown = { view: "", turtles: /** @type {string[]} */ ([]), keys: "" };
  repeating = 0;

  /** @param {(event: PageEvent) => void} send */
  constructor(send) {
    this.send = send;
    this.layers[0].append(this.images, this.ground, this.marks);
    this.layers[1].append(this.turtles);
    this.frame.append(...this.layers);
    this.frame.addEventListener("keydown", (event) => this.press(event));
    this.frame.addEventListener("keyup", ({ code }) => this.release(code));
    this.frame.addEventListener("blur", () => [...this.held.keys()].forEach((code) => this.release(code)));
    this.frame.addEventListener("pointerdown", (event) => this.point("press", event));
    this.frame.addEventListener("pointermove", (event) => this.point("drag", event));
    this.frame.addEventListener("pointerup", (event) => this.point("release", event));
    const letters = find("letters", HTMLInputElement);
    letters.addEventListener("input", () => {
      for (const name of [...letters.value].map(tkName)) {
        send({ keydown: name });
        send({ keyup: name });
      }
      letters.value = "";
    });
  }

  clear() {
    this.images.replaceChildren();
    this.marks.replaceChildren();
    this.turtles.replaceChildren();
    this.shown.turtles = [];
  }

  /** @param {Patch} patch */
  show({ view, background, images, count, chunks, turtles }) {
    if (view.join(" ") !== this.shown.view) {
      this.shown.view = view.join(" ");
      const [x, y, width, height] = view.map(String);
      for (const layer of this.layers) {
        layer.setAttribute("viewBox", this.shown.view);
        layer.style.setProperty("--shape", String(view[2] / view[3]));
      }
      Object.entries({ x, y, width, height }).forEach((pair) => this.ground.setAttribute(...pair));
    }
    if (this.ground.getAttribute("fill") !== background) this.ground.setAttribute("fill", background);
    if (images) this.images.insertAdjacentHTML("beforeend", images);
    while (this.marks.childElementCount > count) this.marks.lastElementChild?.remove();
    while (this.marks.childElementCount < count) this.marks.append(svgElement("g"));
    for (const [index, elements] of Object.entries(chunks)) this.marks.children[Number(index)].innerHTML = elements;
    this.showTurtles(turtles.split("\n").slice(0, -1));
  }

  /**
   * A browser changes a path's outline far sooner than it makes a new element.
   * @param {string[]} elements
   */
  showTurtles(elements) {
    const [old, children] = [this.shown.turtles, [...this.turtles.children]];
    const outline = / d="([^"]*)"/;
    elements.forEach((text, index) => {
      if (text === old[index]) return;
      const path = text.replace(outline, "") === old[index]?.replace(outline, "") && text.match(outline);
      if (path) children[index].setAttribute("d", path[1]);
      else if (children[index]) children[index].outerHTML = text;
      else this.turtles.insertAdjacentHTML("beforeend", text);
    });
    for (const spare of children.slice(elements.length)) spare.remove();
    this.shown.turtles = elements;
  }

  /** What is shown, as a file. */
  toSvg() {
    const [, , width, height] = this.shown.view.split(" ");
    const whole = svgElement("svg", { width, height, viewBox: this.shown.view, fill: "none" });
    whole.setAttribute("style", "stroke-linecap: round; stroke-linejoin: round");
    whole.append(...[this.images, this.ground, this.marks, this.turtles].map((each) => each.cloneNode(true)));
    return new XMLSerializer().serializeToString(whole);
  }

  /**
   * Offers keys on the screen, for a device that has none.
   * @param {?string[]} names Those that have handlers, if the program listens.
   */
  offerKeys(names) {
    part("keys").hidden = !names;
    this.frame.classList.toggle("listening", Boolean(names));
    const usual = Object.keys(USUAL_KEYS);
    const keys = names?.length ? [...new Set([...usual.filter((name) => names.includes(name)), ...names])] : usual;
    if (keys.join() === this.shown.keys) return;
    this.shown.keys = keys.join();
    part("key-buttons").replaceChildren(...keys.map((name) => this.button(name)));
    part("letters").hidden = keys !== usual;
  }

  /**
   * It repeats while it is held, as a real key does.
   * @param {string} name
   */
  button(name) {
    const button = Object.assign(element("button", USUAL_KEYS[name] ?? name), { ariaLabel: name });
    /** @param {number} delay */
    const press = (delay) => {
      this.send({ keydown: name });
      clearTimeout(this.repeating);
      this.repeating = setTimeout(press, delay, REPEAT_INTERVAL_MS);
    };
    button.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      button.setPointerCapture(event.pointerId);
      press(REPEAT_DELAY_MS);
    });
    button.addEventListener("lostpointercapture", () => {
      clearTimeout(this.repeating);
      this.send({ keyup: name });
    });
    return button;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    // These belong to the browser.
    if (event.key === "Tab" || event.ctrlKey || event.metaKey || !this.frame.classList.contains("listening")) return;
    event.preventDefault();
    this.held.set(event.code, tkName(event.key));
    this.send({ keydown: tkName(event.key) });
  }

  /** @param {string} code */
  release(code) {
    const name = this.held.get(code);
    if (name && this.held.delete(code)) this.send({ keyup: name });
  }

  /**
   * @param {string} kind
   * @param {PointerEvent} event
   */
  point(kind, event) {
    if (kind === "press" && event.button === 0) this.frame.setPointerCapture(event.pointerId);
    if (!this.frame.hasPointerCapture(event.pointerId)) return;
    const toPicture = /** @type {SVGSVGElement} */ (this.layers[0]).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture);
    this.send({ [kind]: [Math.round(x), Math.round(y)] });
  }
}
