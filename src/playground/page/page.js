// The playground's page: asks about the program as it is typed, and shows what comes back.

import { ask } from "./ask.js";
import { element, find, part } from "./dom.js";
import { Editor, coloured } from "./editor.js";
import { download, rasterise, read } from "./files.js";
import { Live } from "./live.js";
import { Picture } from "./picture.js";
import { Programs, decode, encode } from "./programs.js";
import { Project } from "./project.js";
import { worded } from "./wording.js";

/**
 * @typedef {import("./editor.js").Diagnostic} Diagnostic
 * @typedef {{svg?: string, marks?: number, output?: string, outlines?: ?import("./picture.js").Outline[]}} Drawn
 * @typedef {Drawn & {diagnostics: Diagnostic[], dialect?: string, text?: string, tokens?: import("./editor.js").Token[]}} Answer
 * @typedef {import("./programs.js").Work} Work
 * @typedef {{name: string, text: string, changed?: number}} ProgramFile
 * @typedef {{name: string, extension: string, readable: boolean}} Dialect
 * @typedef {{dialects: Dialect[], lessons: ProgramFile[], examples: ProgramFile[], from: ?string, follows: boolean}} Setup
 */

const TYPING_PAUSE_MS = 120;
const CARET_PAUSE_MS = 300;
const FOLLOW_INTERVAL_MS = 400;

const program = find("program", HTMLTextAreaElement);
const input = find("input", HTMLTextAreaElement);
const from = find("from", HTMLSelectElement);
const fit = find("fit", HTMLInputElement);
const saved = find("programs", HTMLSelectElement);

const isEmbedded = /\/embed(\.html)?$/.test(location.pathname);
const programs = new Programs(isEmbedded ? location.hash : null);
const editor = new Editor(program, part("copy"), part("lines"));
const project = new Project(changed, () => colour(true));
const picture = new Picture((line) => editor.point(project.shown === null ? line : 0, "pointed"));

/** @type {import("./editor.js").Token[] | undefined} Those of the main file, if they are of its present text. */
let tokens;
/** @type {Diagnostic[]} */
let problems = [];
/** The line whose calls' marks are known. */
let linkedLine = 0;
let caretTimer = 0;
let tab = "picture";
let isBusy = false;
let isOutdated = false;
let timer = 0;

/** @returns {Work} */
const work = () => ({ ...project.contents, from: from.value, input: input.value, fit: fit.checked, pace: live.speed.value });
const stem = () => project.contents.name.replace(/\.\w+$/, "");
const live = new Live({ work, showProblems, showFailure, markLine });

/**
 * Asks about the program.
 * @param {string} path
 * @param {object} [more]
 */
async function post(path, more) {
  const response = await ask(path, { ...work(), to: tab, stops_for_input: true, ...more });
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
      const place = line ? `, ${project.isShown(file) ? "" : `${file}, `}line ${line}` : "";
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

/** @param {boolean} isOtherText Whether the editor's last colours are of no use. */
function colour(isOtherText) {
  const own = (project.shown === null ? tokens : undefined) ?? (isOtherText ? [] : undefined);
  editor.show(own, problems.filter(({ file }) => project.isShown(file)));
  list("diagnostics", problems);
}

/** @param {Diagnostic[]} diagnostics */
function showProblems(diagnostics) {
  problems = diagnostics;
  colour(false);
}

/**
 * Marks the line that is about to run, in whichever file it is.
 * @param {?string} file
 * @param {?number} line
 */
function markLine(file, line) {
  if (line && !project.isShown(file)) project.show(file);
  editor.point(line ?? 0, "current");
}

/** Lights what the caret's line drew. For its calls that takes another run, which waits until the caret rests. */
function followCaret() {
  const line = document.activeElement === program && project.shown === null ? editor.line : 0;
  picture.highlight(line);
  clearTimeout(caretTimer);
  if (!line || line === linkedLine || live.isOn || !tokens) return;
  const linkCalls = async () => {
    const asked = tokens;
    /** @type {Drawn} */
    const { outlines } = await (await post("drawn", { line })).json();
    if (asked !== tokens) return;
    linkedLine = line;
    picture.linkCalls(outlines ?? []);
    followCaret();
  };
  caretTimer = setTimeout(() => linkCalls().catch(showFailure), CARET_PAUSE_MS);
}

/** @param {Answer} answer */
function showRun(answer) {
  const { svg, dialect, marks, output, outlines, diagnostics } = answer;
  [tokens, linkedLine] = [isOutdated ? undefined : answer.tokens, 0];
  showProblems(live.isOn ? problems : diagnostics);
  picture.show(svg, outlines ?? []);
  if (!svg) return;
  followCaret();
  const count = `${marks?.toLocaleString("en")} ${marks === 1 ? "mark" : "marks"}`;
  part("status").textContent = `${project.contents.name} · ${dialect} · ${count}`;
  if (!live.isOn) live.print(output ?? "", true);
}

/** One question is out at a time, and only the newest text is asked about next. */
async function refresh() {
  isOutdated = true;
  if (isBusy) return;
  isBusy = true;
  while (isOutdated) {
    isOutdated = false;
    try {
      showRun(await (await post("run")).json());
      if (tab !== "picture") {
        /** @type {Answer} */
        const converted = await (await post("convert")).json();
        part("code").replaceChildren(coloured(converted.text ?? "", converted.tokens ?? []));
        list("losses", converted.diagnostics);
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
const workOf = ({ name, text }) => ({ name, text, from: "", input: "", fit: false, pace: "0", files: {}, images: {} });

/** @param {Work} opened */
function display(opened) {
  [tokens, problems] = [undefined, []];
  [from.value, input.value, fit.checked, live.speed.value] = [opened.from, opened.input, opened.fit, opened.pace];
  live.leave();
  live.showSpeed();
  project.open(opened);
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

/**
 * @param {?Work} opened What the list has just given, if anything.
 * @param {?Work} [otherwise]
 */
function resume(opened, otherwise) {
  if (!opened) return open(otherwise ?? workOf(setup.lessons[0]), "show");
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
  if (!programs.key) saved.prepend(new Option(project.contents.name, ""));
  saved.value = programs.key ?? "";
}

/** Keeps the work for the next visit. A link that no longer holds it is taken from the address. */
function remember() {
  find("whole", HTMLAnchorElement).href = isEmbedded ? link("./") : "";
  if (!isEmbedded && location.hash && location.hash.slice(1) !== encode(work())) history.replaceState(null, "", location.pathname);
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
  const { contents } = project;
  contents.name = prompt("The program's new name", contents.name)?.trim() || contents.name;
  project.list();
  changed();
  listPrograms();
}

function remove() {
  if (!confirm(`Delete ${project.contents.name} from this browser?`)) return;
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

/** @param {string} page */
function link(page) {
  return new URL(`${page}#${encode(work())}`, location.href).href;
}

async function embed() {
  const attributes = { src: link("embed.html"), title: project.contents.name, width: "100%", height: "520" };
  const html = Object.assign(document.createElement("iframe"), attributes).outerHTML;
  if (await copy(html)) part("status").textContent = "The HTML for a course's page is copied";
  else prompt("The HTML for a course's page", html);
}

/** In the embedded form, what the learner had made stays in the playground's list. */
function reset() {
  const original = decode(location.hash.slice(1));
  if (original && confirm("Go back to the program as it was given?")) open(original, "keep");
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

/** @param {File} file */
async function openFile(file) {
  if (isEmbedded) await project.add(file);
  else open(workOf({ name: file.name, text: await read(file) }), "keep");
}

/**
 * @param {?FileList | undefined} files
 * @param {(file: File) => Promise<void>} take
 */
async function takeEach(files, take) {
  for (const file of [...(files ?? [])]) await take(file).catch(showFailure);
}

/**
 * @param {string} button
 * @param {string} id The chooser's.
 * @param {(file: File) => Promise<void>} take
 */
function chooseFiles(button, id, take) {
  const chooser = find(id, HTMLInputElement);
  part(button).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => takeEach(chooser.files, take).then(() => (chooser.value = "")));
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
  const svg = new Blob([live.isOn ? live.stage.toSvg() : await (await post("svg")).blob()], { type: "image/svg+xml" });
  download(`${stem()}.${format}`, format === "png" ? await rasterise(svg, part(live.isOn ? "stage" : "picture")) : svg);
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
  [tokens, isOutdated] = [undefined, isBusy];
  if (live.isOn) live.leave();
  remember();
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE_MS);
}

document.addEventListener("selectionchange", () => document.activeElement === program && followCaret());
program.addEventListener("blur", followCaret);
document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key !== "Enter" || !(ctrlKey || metaKey)) return;
  selectTab("picture");
  live.run();
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  takeEach(event.dataTransfer?.files, openFile);
});
chooseFiles("open", "file", openFile);
chooseFiles("add-file", "further", (file) => project.add(file));
saved.addEventListener("change", () => resume(programs.open(saved.value)));
addEventListener("storage", listPrograms);
part("new").addEventListener("click", startNew);
part("rename").addEventListener("click", rename);
part("delete").addEventListener("click", remove);
part("save").addEventListener("click", () => project.save());
part("copy-code").addEventListener("click", copyCode);
part("save-code").addEventListener("click", saveCode);
part("share").addEventListener("click", share);
part("embed").addEventListener("click", embed);
part("reset").addEventListener("click", reset);
addEventListener("hashchange", () => (isEmbedded ? location.reload() : openLink()));
input.addEventListener("input", changed);
from.addEventListener("change", changed);
fit.addEventListener("change", changed);
live.speed.addEventListener("change", remember);
part("save-svg").addEventListener("click", () => save("svg").catch(showFailure));
part("save-png").addEventListener("click", () => save("png").catch(showFailure));

document.body.classList.toggle("is-embedded", isEmbedded);
/** @type {Setup} */
const setup = await (await ask("setup")).json();
part("unloaded").remove();
const examples = find("examples", HTMLSelectElement);
setup.dialects.filter(({ readable }) => readable).forEach(({ name }) => from.add(new Option(name)));
for (const [label, files] of Object.entries({ "First lessons": setup.lessons, Gallery: setup.examples })) {
  const group = Object.assign(document.createElement("optgroup"), { label });
  group.append(...files.map(({ name }) => new Option(name)));
  examples.add(group);
}
from.value = setup.from ?? "";
examples.addEventListener("change", () => {
  const example = [...setup.lessons, ...setup.examples].find(({ name }) => name === examples.value);
  if (example) open(workOf(example), "show");
  examples.value = "";
});
makeTabs(["picture", ...setup.dialects.map(({ name }) => name)]);
if (isEmbedded) resume(programs.openLast(), decode(location.hash.slice(1)));
else if (setup.follows) follow();
else if (!openLink()) resume(programs.openLast());
