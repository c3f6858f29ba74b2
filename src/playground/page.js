// The playground's page: asks about the program as it is typed, and shows what comes back.

import { ask } from "./ask.js";
import { Editor, coloured, element } from "./editor.js";

/**
 * @typedef {import("./editor.js").Diagnostic} Diagnostic
 * @typedef {{svg?: string, marks?: number, output?: string, strokes?: ?Record<number, string>}} Picture
 * @typedef {Picture & {diagnostics: Diagnostic[], dialect?: string, text?: string, tokens?: import("./editor.js").Token[]}} Answer
 * @typedef {{name: string, text: string, from?: string}} ProgramFile
 * @typedef {{dialects: {name: string, readable: boolean}[], examples: ProgramFile[], from: ?string, follows: boolean}} Setup
 */

const TYPING_PAUSE_MS = 120;
const FOLLOW_INTERVAL_MS = 400;
const STORED_WORK = "turtlekit";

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

/**
 * Asks about the program.
 * @param {string} path
 */
async function post(path) {
  const question = {
    text: program.value,
    name: fileName,
    from: from.value,
    to: tab,
    input: input.value,
    fit: fit.checked,
  };
  const response = await ask(path, question);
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
      const place = line ? `, ${file === fileName ? "line" : file} ${line}` : "";
      item.append(element("b", `${severity}${place}:`), message, element("small", help ?? ""));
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
    diagnostics.filter(({ file }) => file === fileName),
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
    remember();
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

/** @param {ProgramFile} file */
function open({ name, text, from: dialect }) {
  [fileName, program.value, from.value] = [name, text, dialect ?? from.value];
  editor.show([], []);
  refresh();
}

/** The work as a link's fragment holds it. */
const fragment = () => new URLSearchParams({ name: fileName, from: from.value, text: program.value }).toString();

/**
 * @param {?string} work
 * @returns {boolean} Whether it holds a program.
 */
function openWork(work) {
  const parts = new URLSearchParams(work ?? "");
  const text = parts.get("text");
  if (text !== null) open({ name: parts.get("name") ?? "program", text, from: parts.get("from") ?? "" });
  return text !== null;
}

/** A browser may refuse to store anything. */
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

/** Keeps the work for the next visit. A link that no longer holds it is taken from the address. */
function remember() {
  if (location.hash && location.hash.slice(1) !== fragment()) history.replaceState(null, "", location.pathname);
  if (program.value.length < 500_000) storage()?.setItem(STORED_WORK, fragment());
}

async function share() {
  history.replaceState(null, "", `#${fragment()}`);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  part("status").textContent = isCopied ? "The link is copied" : "The link is in the address bar";
}

/** @param {?FileList | undefined} files */
async function openFile(files) {
  const file = files?.[0];
  if (file) open({ name: file.name, text: await file.text(), from: "" });
}

/**
 * The browser does this, so that the static site need not carry a rasteriser and fonts.
 * @param {Blob} svg
 * @returns {Promise<Blob>}
 */
async function rasterise(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  await image.decode();
  const zoom = Math.min(1, 4000 / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * zoom), Math.ceil(image.height * zoom));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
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
  const svg = await (await post("svg")).blob();
  const href = URL.createObjectURL(format === "png" ? await rasterise(svg) : new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), {
    href,
    download: `${fileName.replace(/\.\w+$/, "")}.${format}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/** Shows the followed file again whenever it has been saved. */
async function follow() {
  let saved = null;
  for (;;) {
    /** @type {?ProgramFile} */
    const file = await ask("file").then(
      (response) => response.json(),
      () => null,
    );
    if (file && file.text !== saved) {
      saved = file.text;
      open(file);
    }
    await new Promise((resume) => setTimeout(resume, FOLLOW_INTERVAL_MS));
  }
}

function refreshSoon() {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE_MS);
}

program.addEventListener("input", refreshSoon);
document.addEventListener("selectionchange", () => document.activeElement === program && highlight(editor.line));
program.addEventListener("blur", () => highlight(0));
for (const kind of ["pointerover", "pointerdown"]) part("picture").addEventListener(kind, pointAtLine);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  openFile(event.dataTransfer?.files);
});
part("open").addEventListener("click", () => part("file").click());
part("file").addEventListener("change", () => openFile(find("file", HTMLInputElement).files));
part("share").addEventListener("click", share);
addEventListener("hashchange", () => openWork(location.hash.slice(1)));
input.addEventListener("input", refreshSoon);
from.addEventListener("change", refresh);
fit.addEventListener("change", refresh);
progress.addEventListener("input", () => {
  cancelAnimationFrame(replay);
  seek();
});
part("play").addEventListener("click", play);
part("save-svg").addEventListener("click", () => save("svg").catch(showFailure));
part("save-png").addEventListener("click", () => save("png").catch(showFailure));

/** @type {Setup} */
const setup = await (await ask("setup")).json();
const examples = find("examples", HTMLSelectElement);
setup.dialects.filter(({ readable }) => readable).forEach(({ name }) => from.add(new Option(name)));
setup.examples.forEach(({ name }) => examples.add(new Option(name)));
from.value = setup.from ?? "";
examples.addEventListener("change", () => {
  const example = setup.examples.find(({ name }) => name === examples.value);
  from.value = "";
  if (example) open(example);
});
makeTabs(["picture", ...setup.dialects.map(({ name }) => name)]);
if (setup.follows) follow();
else if (!openWork(location.hash.slice(1)) && !openWork(storage()?.getItem(STORED_WORK) ?? null))
  open({ name: "program", text: setup.examples.find(({ name }) => name.startsWith("tree."))?.text ?? "" });
