// The programs that this browser keeps. Each has a key of its own, so that tabs do not overwrite each other's.

/**
 * @typedef {object} Work
 * @property {string} name
 * @property {string} text
 * @property {string} from
 * @property {string} input
 * @property {boolean} fit
 * @property {string} pace The speed slider's place, which is "0" at the program's own pace.
 * @property {Record<string, string>} files The further texts, by their names.
 * @property {Record<string, string>} images In Base64.
 */

const PREFIX = "turtlekit:program:";
/** The key of the program that was last open, in this tab or in any. */
const LAST_OPEN = "turtlekit:open";
/** Version 1 of saved work is one program under this key. It is copied into the list, and left where it is. */
const SINGLE = "turtlekit";
const SINGLE_COPIED = "turtlekit:copied";
/** Before an embedded page's link, for the key of the program that a learner has made of it. */
const EMBEDDED = "turtlekit:embedded:";

/**
 * The work as a link's fragment holds it, and as it is stored.
 * @param {Work} work
 */
export function encode({ name, from, text, input, fit, pace, files, images }) {
  const settings = { ...(input && { input }), ...(fit && { fit: "1" }), ...(pace !== "0" && { pace }) };
  const parts = new URLSearchParams({ name, from, text, ...settings });
  for (const [kind, all] of Object.entries({ file: files, image: images }))
    for (const [each, content] of Object.entries(all)) parts.append(`${kind}:${each}`, content);
  return parts.toString();
}

/**
 * @param {?string | undefined} fragment
 * @returns {?Work}
 */
export function decode(fragment) {
  const parts = new URLSearchParams(fragment ?? "");
  const [name, from, input] = [parts.get("name") ?? "program", parts.get("from") ?? "", parts.get("input") ?? ""];
  const text = parts.get("text");
  const [files, images] = ["file:", "image:"].map((kind) =>
    Object.fromEntries([...parts].filter(([key]) => key.startsWith(kind)).map(([key, content]) => [key.slice(kind.length), content])),
  );
  return text === null ? null : { name, text, from, input, fit: parts.has("fit"), pace: parts.get("pace") ?? "0", files, images };
}

/**
 * A browser may refuse to store anything.
 * @param {"localStorage" | "sessionStorage"} kind
 */
function storage(kind) {
  try {
    return window[kind];
  } catch {
    return null;
  }
}

export class Programs {
  store = storage("localStorage");
  /** @type {?string} The open program's key, once it is stored. */
  key = null;
  /** The open program as this tab last read or wrote it. */
  known = "";

  /** @param {?string} link That of an embedded page, whose program is found by it alone. */
  constructor(link) {
    const digest = [...(link ?? "")].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2 ** 47, 0);
    this.lastOpen = link === null ? LAST_OPEN : `${EMBEDDED}${digest}`;
    if (link !== null) return;
    const single = this.store?.getItem(SINGLE);
    const work = single === this.store?.getItem(SINGLE_COPIED) ? null : decode(single);
    if (single && work && this.keep(work)) this.write(SINGLE_COPIED, single);
  }

  /** By name. */
  list() {
    const keys = Object.keys(this.store ?? {}).filter((key) => key.startsWith(PREFIX));
    const found = keys.sort().map((key) => ({ key, name: decode(this.store?.getItem(key))?.name ?? "" }));
    return found.sort((a, b) => a.name.localeCompare(b.name));
  }

  /** @param {?string | undefined} key */
  open(key) {
    const work = key ? decode(this.store?.getItem(key)) : null;
    if (key && work) this.note(key, encode(work));
    return work;
  }

  openLast() {
    const candidates = [storage("sessionStorage")?.getItem(this.lastOpen), this.store?.getItem(this.lastOpen)];
    if (this.lastOpen === LAST_OPEN) candidates.push(this.list()[0]?.key);
    return this.open(candidates.find((key) => key && this.store?.getItem(key)));
  }

  /**
   * Goes on to work that need not be stored until it is changed.
   * @param {Work} work
   */
  show(work) {
    this.known = encode(work);
    this.key = this.list().find(({ key }) => this.store?.getItem(key) === this.known)?.key ?? null;
  }

  /**
   * Goes on to other work, and stores it unless the list has it.
   * @param {Work} work
   */
  keep(work) {
    this.show(work);
    this.known = "";
    return this.key ? Boolean(this.open(this.key)) : this.save(work);
  }

  /**
   * If another tab has changed or deleted the open program, this one's becomes another program.
   * @param {Work} work
   * @returns {boolean} Whether it is safe.
   */
  save(work) {
    const text = encode(work);
    if (text === this.known) return true;
    const own = this.key && this.store?.getItem(this.key) === this.known ? this.key : null;
    const key = own ?? `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2)}`;
    if (!this.write(key, text)) return false;
    this.note(key, text);
    return true;
  }

  remove() {
    if (this.key) this.store?.removeItem(this.key);
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  note(key, text) {
    [this.key, this.known] = [key, text];
    this.write(this.lastOpen, key);
    this.write(this.lastOpen, key, storage("sessionStorage"));
  }

  /**
   * @param {string} key
   * @param {string} text
   * @param {?Storage} store
   */
  write(key, text, store = this.store) {
    try {
      store?.setItem(key, text);
      return store !== null;
    } catch {
      return false;
    }
  }
}
