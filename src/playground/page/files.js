// Files that the user opens and saves.

import { ask } from "./ask.js";

/** In bytes. */
const LARGEST_FILE = 250_000;
/** In pixels. */
const LONGEST_SIDE = 4000;

/** @param {File} file */
async function bytesOf(file) {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is too large for the playground`);
  return [...new Uint8Array(await file.arrayBuffer())];
}

/**
 * Whether it is a GIF or a PNG.
 * @param {File} file
 */
export async function isImage(file) {
  return /^(GIF8|.PNG)/.test(await file.slice(0, 4).text());
}

/** @param {File} file */
export async function base64(file) {
  return btoa((await bytesOf(file)).map((byte) => String.fromCharCode(byte)).join(""));
}

/**
 * Its text, decoded as the command does.
 * @param {File} file
 */
export async function read(file) {
  if (await isImage(file)) throw new Error(`${file.name} is not a program; “Add file” gives an image to one`);
  const response = await ask("decode", { bytes: await bytesOf(file) });
  if (!response.ok) throw new Error(await response.text());
  /** @type {?string} */
  const text = await response.json();
  if (text === null) throw new Error(`${file.name} is not a program's text`);
  return text;
}

/**
 * @param {string} name
 * @param {Blob | string} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/**
 * The browser does this, so that the static site need not carry a rasteriser and fonts.
 * @param {Blob} svg
 * @param {Element} frame The result is no smaller than the picture is in this.
 * @returns {Promise<Blob>}
 */
export async function rasterise(svg, frame) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const shown = devicePixelRatio * Math.min(frame.clientWidth / image.width, frame.clientHeight / image.height);
  const zoom = Math.min(Math.max(1, shown), LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * zoom), Math.ceil(image.height * zoom));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
