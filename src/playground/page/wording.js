// Puts the library's messages, which speak of the command's flags, in the page's words.

import { element } from "./dom.js";

/** @type {[RegExp, string][]} */
const REPLACEMENTS = [
  [/which `--from \w+` would choose/, "which Dialect can choose"],
  [/with `--from`.*/, "under Dialect"],
  [/`--from[^`]*`/, "Dialect"],
  [/no keys or clicks were given/, "the program takes keys or clicks"],
  [/`--events FILE` gives some|`--at SECONDS` chooses a time/, "press Run to play it"],
  [/`--fit`/, "“Fit to the drawing”"],
  [/with `--entry`, such as `--entry '(.*?)'`/, "on the last line, such as `$1`"],
  // The page has nothing in place of the other flags.
  [/(^|[;,] )[^;]*`--[a-z][^;]*/g, ""],
];

/**
 * The message as nodes, with what it quotes set as code.
 * @param {string} message
 */
export function worded(message) {
  const text = REPLACEMENTS.reduce((rest, [flag, words]) => rest.replace(flag, words), message);
  return text.split("`").map((piece, index) => (index % 2 ? element("code", piece) : piece));
}
