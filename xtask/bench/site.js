// Times the site's WebAssembly against Pyodide, each on the given Python programs and without its own start.
// Usage: node site.js LIBRARY.wasm PYODIDE_FOLDER PROGRAM...

const { readFileSync } = require("node:fs");
const { basename } = require("node:path");

const ROUNDS = 5;

/**
 * Plays a program to its end as the page does, and gives what it printed.
 * @param {{memory: {buffer: ArrayBuffer}, buffer: (length: number) => number, answer: () => number}} library
 * @param {string} text
 */
function play(library, text) {
  const view = (/** @type {number} */ length) => {
    const address = library.buffer(length);
    return new Uint8Array(library.memory.buffer, address, length);
  };
  let output = "";
  for (let /** @type {object} */ order = { start: { name: "a.py", text, seed: 0 } }; ; order = {}) {
    const request = new TextEncoder().encode(`live\n${JSON.stringify(order)}`);
    view(request.length).set(request);
    const report = JSON.parse(new TextDecoder().decode(view(library.answer())).slice(4));
    output += report.output;
    if (report.state === "ended") return output;
  }
}

/**
 * @param {() => string} work
 * @returns {[milliseconds: number, output: string]}
 */
function timed(work) {
  const start = performance.now();
  const output = work();
  return [performance.now() - start, output];
}

async function main() {
  const [wasm, folder, ...programs] = process.argv.slice(2);
  const { instance } = await Reflect.get(globalThis, "WebAssembly").instantiate(readFileSync(wasm));
  let printed = "";
  const pyodide = await require(folder).loadPyodide({ stdout: (/** @type {string} */ line) => (printed += `${line}\n`) });
  const theirs = (/** @type {string} */ text) => {
    printed = "";
    pyodide.runPython(text, { globals: pyodide.toPy({ __name__: "__main__" }) });
    return printed;
  };
  console.log(`\n| the site ÷ Pyodide ${pyodide.version} | ratio | time |\n| --- | --: | --: |`);
  const site = /** @type {Parameters<typeof play>[0]} */ (/** @type {unknown} */ (instance.exports));
  const ratios = programs.map((path) => {
    const text = readFileSync(path, "utf8");
    const rounds = Array.from({ length: ROUNDS }, () => {
      const [[ours, ourOutput], [baseline, output]] = [timed(() => play(site, text)), timed(() => theirs(text))];
      if (ourOutput !== output) throw new Error(`${path} prints something else in Pyodide`);
      return [ours / baseline, ours];
    });
    const [ratio, time] = rounds.sort((a, b) => a[0] - b[0])[ROUNDS >> 1];
    console.log(`| ${basename(path)} | ${ratio.toFixed(2)} | ${time.toFixed(0)} ms |`);
    return ratio;
  });
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| **geometric mean; worst** | **${mean.toFixed(2)}; ${Math.max(...ratios).toFixed(2)}** | |`);
}

main();
