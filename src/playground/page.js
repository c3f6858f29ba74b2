// The playground's page: sends the program to the server as it is typed, and shows what comes back.

/**
 * @typedef {{severity: string, message: string, help: ?string, file: ?string, line: ?number, column: ?number}} Diagnostic
 * @typedef {{diagnostics: Diagnostic[], dialect?: string, svg?: string, marks?: number, output?: string, text?: string}} Answer
 * @typedef {{name: string, text: string}} ProgramFile
 * @typedef {{dialects: {name: string, readable: boolean}[], examples: ProgramFile[], from: ?string, follows: boolean}} Setup
 */

const TYPING_PAUSE_MS = 120;
const FOLLOW_INTERVAL_MS = 400;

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

let fileName = "program";
let tab = "picture";
let isBusy = false;
let isOutdated = false;
let timer = 0;
let replay = 0;
/** @type {Animation[]} The picture's own. They are kept, as the browser stops listing one that has ended. */
let animations = [];

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [className]
 */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * Asks the server about the program.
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
  const response = await fetch(path, { method: "POST", body: JSON.stringify(question) });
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
  const message =
    error instanceof TypeError
      ? "the server does not answer; is `turtle serve` still running?"
      : String(error);
  list("diagnostics", [{ severity: "error", message, help: null, file: null, line: null, column: null }]);
}

/** @param {Diagnostic[]} diagnostics */
function numberLines(diagnostics) {
  const lines = program.value.split("\n").map((_, index) => element("div", String(index + 1)));
  for (const { severity, file, line } of diagnostics) {
    if (line && file === fileName) lines[line - 1]?.classList.add(severity);
  }
  const fragment = document.createDocumentFragment();
  lines.forEach((line) => fragment.append(line));
  part("lines").replaceChildren(fragment);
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
function showRun({ svg, dialect, marks, output, diagnostics }) {
  list("diagnostics", diagnostics);
  numberLines(diagnostics);
  // While the text does not parse, the last picture stays, dimmed.
  part("picture").classList.toggle("stale", !svg);
  if (!svg) return;
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  part("picture").replaceChildren(picture);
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
    isOutdated = false;
    try {
      showRun(await (await post("run")).json());
      if (tab !== "picture") {
        /** @type {Answer} */
        const { text, diagnostics } = await (await post("convert")).json();
        part("code").textContent = text ?? "";
        list("losses", diagnostics);
      }
    } catch (error) {
      showFailure(error);
    }
  }
  isBusy = false;
}

/** @param {ProgramFile} file */
function open({ name, text }) {
  [fileName, program.value] = [name, text];
  refresh();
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
  const href = URL.createObjectURL(await (await post(format)).blob());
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
    const file = await fetch("file").then(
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

/** A new line starts with the indentation of the one before. Tab is left for moving between controls. */
function keepIndentation(/** @type {KeyboardEvent} */ event) {
  const line = program.value.slice(0, program.selectionStart).split("\n").at(-1) ?? "";
  const indentation = line.match(/^[ \t]+/)?.[0];
  // Unlike setting the value, this keeps the browser's undo history.
  if (event.key === "Enter" && indentation && document.execCommand("insertText", false, `\n${indentation}`))
    event.preventDefault();
}

function refreshSoon() {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE_MS);
}

program.addEventListener("input", refreshSoon);
program.addEventListener("keydown", keepIndentation);
program.addEventListener("scroll", () => (part("lines").style.translate = `0 ${-program.scrollTop}px`));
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
const setup = await (await fetch("setup")).json();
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
else open({ name: "program", text: setup.examples.find(({ name }) => name.startsWith("tree."))?.text ?? "" });
