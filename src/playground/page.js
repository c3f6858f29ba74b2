// The playground's page: asks about the program as it is typed, and shows what comes back.

import { ask } from "./ask.js";
import { Editor, coloured, element } from "./editor.js";
import { download, rasterise, read } from "./files.js";
import { Programs, decode, encode } from "./programs.js";
import { worded } from "./wording.js";

/**
 * @typedef {import("./editor.js").Diagnostic} Diagnostic
 * @typedef {{svg?: string, marks?: number, output?: string, strokes?: ?Record<number, string>}} Picture
 * @typedef {Picture & {diagnostics: Diagnostic[], dialect?: string, text?: string, tokens?: import("./editor.js").Token[]}} Answer
 * @typedef {import("./programs.js").Work} Work
 * @typedef {{name: string, text: string, changed?: number}} ProgramFile
 * @typedef {{dialects: {name: string, extension: string, readable: boolean}[], examples: ProgramFile[], from: ?string, follows: boolean}} Setup
 */

const TYPING_PAUSE_MS = 120;
const FOLLOW_INTERVAL_MS = 400;
/** A browser takes too long to paint a highlight with more path data than this. */
const LONGEST_HIGHLIGHT = 50_000;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
const part = (id) => find(id, HTMLElement);
const program = find("program", HTMLTextAreaElement);
const input = find("input", HTMLTextAreaElement);
const from = find("from", HTMLSelectElement);
const fit = find("fit", HTMLInputElement);
const progress = find("progress", HTMLInputElement);

const saved = find("programs", HTMLSelectElement);

const programs = new Programs();
const editor = new Editor(program, part("copy"), part("lines"));

let fileName = "program";
let tab = "picture";
let isBusy = false;
let isOutdated = false;
/** The text that was last asked about. */
let asked = "";
let timer = 0;
let replay = 0;
/** @type {Animation[]} The picture's own. They are kept, as the browser stops listing one that has ended. */
let animations = [];

/** @returns {Work} */
const work = () => ({ name: fileName, text: program.value, from: from.value, input: input.value, fit: fit.checked });
const stem = () => fileName.replace(/\.\w+$/, "");
/** @param {?string} file A text that does not fit its name's extension is read without that. */
const isOwn = (file) => file === fileName || file === stem();

/**
 * Asks about the program.
 * @param {string} path
 */
async function post(path) {
  const response = await ask(path, { ...work(), to: tab });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} id
 * @param {Diagnostic[]} diagnostics
 */
function list(id, diagnostics) {
  part(id).replaceChildren(
    ...diagnostics.map(({ severity, message, help, file, line }) => {
      const item = element("li", "", severity);
      const place = line ? `, ${isOwn(file) ? "line" : file} ${line}` : "";
      const advice = element("small", "");
      advice.append(...worded(help ?? ""));
      item.append(element("b", `${severity}${place}:`), ...worded(message), advice);
      return item;
    }),
  );
}

/** @param {unknown} error */
function showFailure(error) {
  const message = error instanceof Error ? error.message : String(error);
  list("diagnostics", [{ severity: "error", message, help: null, file: null, line: null, column: null }]);
}

/**
 * Shows the strokes that a line drew, and no others.
 * @param {number} line
 */
function highlight(line) {
  for (const path of part("picture").querySelectorAll(".by-line"))
    path.classList.toggle("shown", path.getAttribute("data-line") === String(line));
}

/**
 * Lays an unseen path over the picture for each line that drew.
 * @param {Element} picture
 * @param {Record<number, string>} strokes
 */
function linkStrokes(picture, strokes) {
  for (const [line, data] of Object.entries(strokes)) {
    if (data.length > LONGEST_HIGHLIGHT) continue;
    const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    Object.entries({ d: data, class: "by-line", "data-line": line }).forEach((pair) => path.setAttribute(...pair));
    picture.append(path);
  }
}

/** @param {Event} event */
function pointAtLine({ target }) {
  const line = target instanceof Element ? Number(target.getAttribute("data-line")) : 0;
  editor.point(line);
  highlight(line);
}

/** The picture animates itself; the slider holds all its animations at one moment. */
function seek() {
  const end = lengthOfDrawing();
  for (const animation of animations) {
    animation.pause();
    animation.currentTime = (end * progress.valueAsNumber) / Number(progress.max);
  }
}

/** In milliseconds, and a little more, so that the last part is whole. */
function lengthOfDrawing() {
  return Number(animations.at(-1)?.effect?.getComputedTiming().endTime ?? 0) + 2;
}

function play() {
  const [start, length] = [performance.now(), lengthOfDrawing()];
  const advance = () => {
    const share = Math.min(1, (performance.now() - start) / length);
    progress.valueAsNumber = share * Number(progress.max);
    seek();
    if (share < 1) replay = requestAnimationFrame(advance);
  };
  cancelAnimationFrame(replay);
  advance();
}

/** @param {Answer} answer */
function showRun({ svg, dialect, marks, output, strokes, tokens, diagnostics }) {
  list("diagnostics", diagnostics);
  editor.show(
    program.value === asked ? tokens : undefined,
    diagnostics.filter(({ file }) => isOwn(file)),
  );
  // While the text does not parse, the last picture stays, dimmed.
  part("picture").classList.toggle("stale", !svg);
  if (!svg) return;
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  linkStrokes(picture, strokes ?? {});
  part("picture").replaceChildren(picture);
  if (document.activeElement === program) highlight(editor.line);
  animations = part("picture").getAnimations({ subtree: true });
  part("status").textContent =
    `${fileName} · ${dialect} · ${marks?.toLocaleString("en")} ${marks === 1 ? "mark" : "marks"}`;
  part("output").textContent = output ?? "";
  part("output").hidden = !output;
  cancelAnimationFrame(replay);
  progress.value = progress.max;
  seek();
}

/** One question is out at a time, and only the newest text is asked about next. */
async function refresh() {
  isOutdated = true;
  if (isBusy) return;
  isBusy = true;
  while (isOutdated) {
    [isOutdated, asked] = [false, program.value];
    try {
      showRun(await (await post("run")).json());
      if (tab !== "picture") {
        /** @type {Answer} */
        const { text, tokens, diagnostics } = await (await post("convert")).json();
        part("code").replaceChildren(coloured(text ?? "", tokens ?? []));
        list("losses", diagnostics);
      }
    } catch (error) {
      showFailure(error);
    }
  }
  isBusy = false;
}

/**
 * @param {ProgramFile} file
 * @returns {Work}
 */
const workOf = ({ name, text }) => ({ name, text, from: "", input: "", fit: false });

/** @param {Work} opened */
function display(opened) {
  [fileName, program.value, from.value] = [opened.name, opened.text, opened.from];
  [input.value, fit.checked] = [opened.input, opened.fit];
  editor.show([], []);
  refresh();
}

/**
 * Opens another program. The one that was open stays in the list.
 * @param {Work} opened
 * @param {"keep" | "show"} how Whether it is stored at once, or only when it is changed.
 */
function open(opened, how) {
  display(opened);
  programs[how](work());
  remember();
  listPrograms();
}

/** @param {?Work} opened What the list has just given, if anything. */
function resume(opened) {
  if (!opened) return open(workOf(setup.examples.find(({ name }) => name === "sunflower.py") ?? setup.examples[0]), "show");
  display(opened);
  remember();
  listPrograms();
}

/** @returns {boolean} Whether the address holds a program. */
function openLink() {
  const linked = decode(location.hash.slice(1));
  if (linked) open(linked, "keep");
  return linked !== null;
}

function listPrograms() {
  saved.replaceChildren(...programs.list().map(({ key, name }) => new Option(name, key)));
  if (!programs.key) saved.prepend(new Option(fileName, ""));
  saved.value = programs.key ?? "";
}

/** Keeps the work for the next visit. A link that no longer holds it is taken from the address. */
function remember() {
  if (location.hash && location.hash.slice(1) !== encode(work())) history.replaceState(null, "", location.pathname);
  const key = programs.key;
  part("unsaved").hidden = programs.save(work());
  if (programs.key !== key) listPrograms();
}

function startNew() {
  const taken = new Set(programs.list().map(({ name }) => name));
  let number = 1;
  while (taken.has(`program ${number}`)) number++;
  open(workOf({ name: `program ${number}`, text: "from turtle import *\n\n" }), "keep");
  program.focus();
}

function rename() {
  fileName = prompt("The program's new name", fileName)?.trim() || fileName;
  changed();
  listPrograms();
}

function remove() {
  if (!confirm(`Delete ${fileName} from this browser?`)) return;
  programs.remove();
  resume(programs.openLast());
}

/**
 * @param {string} text
 * @returns {Promise<boolean>} Whether the browser allowed it.
 */
async function copy(text) {
  return (await navigator.clipboard?.writeText(text).then(() => true, () => false)) ?? false;
}

async function share() {
  history.replaceState(null, "", `#${encode(work())}`);
  part("status").textContent = (await copy(location.href)) ? "The link is copied" : "The link is in the address bar";
}

async function copyCode() {
  getSelection()?.selectAllChildren(part("code"));
  const isCopied = await copy(part("code").textContent ?? "");
  part("status").textContent = isCopied ? "The code is copied" : "The code is selected";
}

function saveCode() {
  const extension = setup.dialects.find(({ name }) => name === tab)?.extension;
  download(`${stem()}.${extension}`, part("code").textContent ?? "");
}

/** @param {?FileList | undefined} files */
async function openFiles(files) {
  for (const file of [...(files ?? [])]) open(workOf({ name: file.name, text: await read(file) }), "keep");
}

/** @param {string} name */
function selectTab(name) {
  tab = name;
  for (const button of part("tabs").children) {
    const isSelected = button.id === `tab-${name}`;
    button.setAttribute("aria-selected", String(isSelected));
    button.setAttribute("tabindex", isSelected ? "0" : "-1");
  }
  part("picture-panel").hidden = name !== "picture";
  part("code-panel").hidden = name === "picture";
  part("code-panel").setAttribute("aria-labelledby", `tab-${name}`);
}

/** @param {string[]} names */
function makeTabs(names) {
  /** @param {string} name */
  const choose = (name) => {
    selectTab(name);
    part(`tab-${name}`).focus();
    refresh();
  };
  names.forEach((name, index) => {
    const button = Object.assign(element("button", name === "picture" ? "Picture" : name), {
      id: `tab-${name}`,
      role: "tab",
    });
    button.addEventListener("click", () => choose(name));
    button.addEventListener("keydown", ({ key }) => {
      const next = { ArrowRight: (index + 1) % names.length, ArrowLeft: index - 1, Home: 0, End: -1 }[key];
      if (next !== undefined) choose(names.at(next) ?? name);
    });
    part("tabs").append(button);
  });
  selectTab("picture");
}

/** @param {string} format */
async function save(format) {
  const svg = new Blob([await (await post("svg")).blob()], { type: "image/svg+xml" });
  download(`${stem()}.${format}`, format === "png" ? await rasterise(svg, part("picture")) : svg);
}

/** Shows the followed file again whenever it or a file beside it has been saved. */
async function follow() {
  /** @type {?ProgramFile} */
  let last = null;
  for (;;) {
    const response = await ask("file").catch(showFailure);
    /** @type {?ProgramFile} */
    const file = await response?.json().catch(() => null);
    if (file && file.text !== last?.text) open({ ...work(), name: file.name, text: file.text }, "show");
    else if (file && file.changed !== last?.changed) refresh();
    last = file ?? last;
    await new Promise((resume) => setTimeout(resume, FOLLOW_INTERVAL_MS));
  }
}

function changed() {
  remember();
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE_MS);
}

program.addEventListener("input", changed);
document.addEventListener("selectionchange", () => document.activeElement === program && highlight(editor.line));
program.addEventListener("blur", () => highlight(0));
for (const kind of ["pointerover", "pointerdown"]) part("picture").addEventListener(kind, pointAtLine);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  openFiles(event.dataTransfer?.files).catch(showFailure);
});
part("open").addEventListener("click", () => part("file").click());
part("file").addEventListener("change", () => {
  const chooser = find("file", HTMLInputElement);
  openFiles(chooser.files).catch(showFailure);
  chooser.value = "";
});
saved.addEventListener("change", () => resume(programs.open(saved.value)));
addEventListener("storage", listPrograms);
part("new").addEventListener("click", startNew);
part("rename").addEventListener("click", rename);
part("delete").addEventListener("click", remove);
part("save").addEventListener("click", () => download(fileName, program.value));
part("copy-code").addEventListener("click", copyCode);
part("save-code").addEventListener("click", saveCode);
part("share").addEventListener("click", share);
addEventListener("hashchange", openLink);
input.addEventListener("input", changed);
from.addEventListener("change", changed);
fit.addEventListener("change", changed);
progress.addEventListener("input", () => {
  cancelAnimationFrame(replay);
  seek();
});
part("play").addEventListener("click", play);
part("save-svg").addEventListener("click", () => save("svg").catch(showFailure));
part("save-png").addEventListener("click", () => save("png").catch(showFailure));

/** @type {Setup} */
const setup = await (await ask("setup")).json();
part("unloaded").remove();
const examples = find("examples", HTMLSelectElement);
setup.dialects.filter(({ readable }) => readable).forEach(({ name }) => from.add(new Option(name)));
setup.examples.forEach(({ name }) => examples.add(new Option(name)));
from.value = setup.from ?? "";
examples.addEventListener("change", () => {
  const example = setup.examples.find(({ name }) => name === examples.value);
  if (example) open(workOf(example), "show");
  examples.value = "";
});
makeTabs(["picture", ...setup.dialects.map(({ name }) => name)]);
if (setup.follows) follow();
else if (!openLink()) resume(programs.openLast());
