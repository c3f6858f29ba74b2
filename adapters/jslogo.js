// Runs a program in the real jslogo, by Joshua Bell, and prints its trace.
//
//     turtle conform --dialect jslogo -- node adapters/jslogo.js CHECKOUT {in} [SIDE]
//
// CHECKOUT holds its logo.js and turtle.js, which run unchanged on a canvas that records what is painted. The canvas
// is a square of SIDE pixels, 1000 unless given, and wraps as a browser's does. A flood fill leaves no mark, and
// erasing paints the background. A trace's polygons are filled by the even-odd rule and a canvas's by the nonzero rule, so
// a fill whose outline crosses itself is reported with holes that it does not have.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number, number, number]} Matrix */
/** @typedef {{background: string, marks: object[], output: string, error?: {message: string}}} Trace */

/**
 * A canvas's colour as the kit reads it: a name, or hexadecimal digits.
 * @param {string} style
 * @returns {string}
 */
function color(style) {
  const parts = /^rgb\((\d+),\s*(\d+),\s*(\d+)\)$/.exec(style)?.slice(1);
  return parts ? "#" + parts.map((part) => Math.min(255, Number(part)).toString(16).padStart(2, "0")).join("") : style;
}

/** As much of a canvas's 2D context as jslogo uses. */
class RecordingCanvas {
  /** @type {Matrix} */
  matrix = [1, 0, 0, 1, 0, 0];
  strokeStyle = "#000000";
  fillStyle = "#000000";
  globalCompositeOperation = "source-over";
  width = 1;
  /** @type {object[]} */
  saved = [];
  /** @type {Point[][]} */
  paths = [];

  /**
   * @param {Trace} trace
   * @param {number} side
   */
  constructor(trace, side) {
    this.trace = trace;
    this.side = side;
  }

  /** @param {number} width A canvas ignores one that is not positive. */
  set lineWidth(width) {
    if (width > 0 && Number.isFinite(width)) this.width = width;
  }

  save() {
    const { matrix, strokeStyle, fillStyle, globalCompositeOperation, width } = this;
    this.saved.push({ matrix, strokeStyle, fillStyle, globalCompositeOperation, width });
  }

  restore() {
    Object.assign(this, this.saved.pop());
  }

  /** @param {Matrix} matrix */
  setTransform(...matrix) {
    this.matrix = matrix;
  }

  /** @param {Matrix} by */
  transform(...by) {
    const [a, b, c, d, e, f] = this.matrix;
    const [p, q, r, s, x, y] = by;
    this.matrix = [a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s, a * x + c * y + e, b * x + d * y + f];
  }

  /** @param {Point} by */
  translate(...by) {
    this.transform(1, 0, 0, 1, ...by);
  }

  /** @param {Point} by */
  scale(...by) {
    this.transform(by[0], 0, 0, by[1], 0, 0);
  }

  /** @param {number} angle */
  rotate(angle) {
    this.transform(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), 0, 0);
  }

  /**
   * A place in the trace's coordinates: y up, and the origin in the middle.
   * @param {Point} point
   * @returns {Point}
   */
  place([x, y]) {
    const [a, b, c, d, e, f] = this.matrix;
    return [a * x + c * y + e - this.side / 2, this.side / 2 - (b * x + d * y + f)];
  }

  /**
   * @param {string} style
   * @returns {string}
   */
  ink(style) {
    return this.globalCompositeOperation === "destination-out" ? this.trace.background : color(style);
  }

  beginPath() {
    this.paths = [];
  }

  /** @param {Point} point */
  moveTo(...point) {
    this.paths.push([this.place(point)]);
  }

  /** @param {Point} point */
  lineTo(...point) {
    if (this.paths.length === 0) this.paths.push([]);
    this.paths[this.paths.length - 1].push(this.place(point));
  }

  closePath() {
    const last = this.paths.at(-1);
    if (!last) return;
    last.push(last[0]);
    this.paths.push([last[0]]);
  }

  /** @param {[x: number, y: number, radius: number, from: number, to: number, isReversed?: boolean]} arc */
  arc(...arc) {
    const [x, y, radius, from, to, isReversed] = arc;
    if (radius < 0) throw new RangeError("the radius is negative");
    // To wrap an arc, jslogo repeats it on each side of the canvas.
    if (this.place([x, y]).some((at) => Math.abs(at) > this.side / 2 + radius + this.width)) return;
    const [whole, sign] = [2 * Math.PI, isReversed ? -1 : 1];
    const asked = sign * (to - from);
    const sweep = sign * (asked >= whole - 1e-9 ? whole : ((asked % whole) + whole) % whole);
    const chords = Math.max(2, Math.ceil(2 * Math.abs(sweep) * Math.sqrt(radius + 1)));
    for (let chord = 0; chord <= chords; chord++) {
      const angle = from + (sweep * chord) / chords;
      this.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
  }

  stroke() {
    const pen = { color: this.ink(this.strokeStyle), width: this.width };
    for (const points of this.paths) {
      for (let end = 1; end < points.length; end++) {
        const [from, to] = [points[end - 1], points[end]];
        // A side of no length shows, as a dot, only where it is the whole path.
        if (points.length === 2 || String(from) !== String(to)) this.trace.marks.push({ kind: "line", from, to, ...pen });
      }
    }
  }

  fill() {
    for (const points of this.paths.filter((points) => points.length > 2)) {
      this.trace.marks.push({ kind: "polygon", points, color: this.ink(this.fillStyle) });
    }
  }

  /**
   * @param {string} text
   * @param {Point} at
   */
  fillText(text, ...at) {
    const turn = ((Math.atan2(this.matrix[1], this.matrix[0]) * 180) / Math.PI + 360) % 360;
    this.trace.marks.push({ kind: "label", at: this.place(at), text: String(text), color: this.ink(this.fillStyle), turn });
  }

  clearRect() {
    this.trace.marks = [];
  }

  fillRect() {
    this.trace.background = color(this.fillStyle);
  }

  floodFill() {}
}

/**
 * The console that jslogo reads and writes.
 * @param {Trace} trace
 * @returns {object}
 */
function terminal(trace) {
  /** @type {string[] | undefined} */
  let lines;
  return {
    textsize: 13,
    font: "monospace",
    color: "black",
    read: async () => (lines ??= fs.readFileSync(0, "utf8").split("\n")).shift() ?? "",
    /** @param {string[]} parts */
    write: (...parts) => void (trace.output += parts.join("")),
    clear: () => void (trace.output = ""),
    readback: () => trace.output,
  };
}

/**
 * @param {string} checkout
 * @param {string} program
 * @param {number} side
 * @returns {Promise<Trace>}
 */
async function run(checkout, program, side) {
  /** @type {Trace} */
  const trace = { background: "#ffffff", marks: [], output: "" };
  const nothing = () => {};
  // Nothing waits, and the turtle's own picture is not drawn.
  const setTimeout = (/** @type {() => void} */ then) => setImmediate(then);
  /** @type {Record<string, any>} */
  const page = Object.assign(globalThis, { self: globalThis, requestAnimationFrame: nothing, setTimeout });
  Object.assign(console, { log: nothing, warn: nothing });
  for (const filename of ["logo.js", "turtle.js"]) {
    vm.runInThisContext(fs.readFileSync(path.join(checkout, filename), "utf8"), { filename });
  }
  const turtle = new page.CanvasTurtle(new RecordingCanvas(trace, side), new Proxy({}, { get: () => nothing }), side, side);
  const logo = new page.LogoInterpreter(turtle, terminal(trace));
  try {
    await logo.run("clearscreen");
    await logo.run(program);
  } catch (error) {
    trace.error = { message: String(/** @type {{message?: string}} */ (error).message ?? error) };
  }
  return trace;
}

const [checkout, file, side = "1000"] = process.argv.slice(2);
run(checkout, fs.readFileSync(file, "utf8"), Number(side)).then((trace) => {
  process.stdout.write(JSON.stringify(trace) + "\n");
  if (trace.error) console.error(trace.error.message);
  process.exitCode = trace.error ? 1 : 0;
});
