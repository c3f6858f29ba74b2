// The open program's files: its main text, further texts, and images. One of them at a time is in the editor.

import { element, find, part } from "./dom.js";
import { base64, download, isImage, read } from "./files.js";

/** @typedef {Pick<import("./programs.js").Work, "name" | "text" | "files" | "images">} Contents */

export class Project {
  area = find("program", HTMLTextAreaElement);
  /** @type {Contents} */
  contents = { name: "program", text: "", files: {}, images: {} };
  /** @type {?string} The file that is shown, unless that is the main one. */
  shown = null;

  /**
   * @param {() => void} onChange
   * @param {() => void} onShowing Is called when another file is shown.
   */
  constructor(onChange, onShowing) {
    this.onChange = onChange;
    this.onShowing = onShowing;
    this.area.addEventListener("input", () => {
      if (this.shown === null) this.contents.text = this.area.value;
      else this.contents.files[this.shown] = this.area.value;
      onChange();
    });
    part("new-file").addEventListener("click", () => this.create());
    part("remove-file").addEventListener("click", () => this.remove());
  }

  /** @param {Contents} contents */
  open({ name, text, files, images }) {
    this.contents = { name, text, files: { ...files }, images: { ...images } };
    this.show(null);
    // A text area has only one kind of line end.
    this.contents.text = this.area.value;
  }

  /**
   * Which file a message means. A text that does not fit its name's extension is read without that.
   * @param {?string} file
   */
  isShown(file) {
    const { name } = this.contents;
    return this.shown === null ? file === name || file === name.replace(/\.\w+$/, "") : file === this.shown;
  }

  /** @param {?string} name Any that is not one of the further files stands for the main one. */
  show(name) {
    const { text, files, images } = this.contents;
    this.shown = name !== null && (Object.hasOwn(files, name) || Object.hasOwn(images, name)) ? name : null;
    const image = this.shown === null ? undefined : images[this.shown];
    this.area.value = this.shown === null ? text : (files[this.shown] ?? "");
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    [part("editor").hidden, part("image").hidden] = [Boolean(image), !image];
    const shownImage = image ? [Object.assign(new Image(), { src: `data:image/png;base64,${image}`, alt: name })] : [];
    part("image").replaceChildren(...shownImage);
    part("remove-file").hidden = this.shown === null;
    this.list();
    this.onShowing();
  }

  list() {
    const { name, files, images } = this.contents;
    const tabs = [null, ...Object.keys({ ...files, ...images })].map((each) => {
      const button = Object.assign(element("button", each ?? name), { ariaCurrent: String(each === this.shown) });
      button.addEventListener("click", () => this.show(each));
      return button;
    });
    part("file-tabs").replaceChildren(...tabs);
  }

  /** @param {string} name */
  mayTake(name) {
    const { files, images } = this.contents;
    if (name === this.contents.name) throw new Error(`${name} is the name of the program itself`);
    return !(name in files || name in images) || confirm(`Replace ${name}?`);
  }

  create() {
    const name = prompt("The new file's name", "helper.py")?.trim();
    if (!name) return;
    if (name !== this.contents.name && !(name in this.contents.images)) this.contents.files[name] ??= "";
    this.show(name);
    this.onChange();
    this.area.focus();
  }

  /** @param {File} file */
  async add(file) {
    if (!this.mayTake(file.name)) return;
    if (await isImage(file)) this.contents.images[file.name] = await base64(file);
    else this.contents.files[file.name] = await read(file);
    this.show(this.shown);
    this.onChange();
  }

  remove() {
    if (this.shown === null || !confirm(`Remove ${this.shown} from this program?`)) return;
    delete this.contents.files[this.shown];
    delete this.contents.images[this.shown];
    this.show(null);
    this.onChange();
  }

  /** Each file is a download of its own. */
  save() {
    const { name, text, files, images } = this.contents;
    for (const pair of Object.entries({ [name]: text, ...files })) download(...pair);
    for (const [each, data] of Object.entries(images))
      download(each, new Blob([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))]));
  }
}
