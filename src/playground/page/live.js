// Run, Stop, Step and Back: gives a player its orders, and shows its reports.

import { Player } from "./ask.js";
import { element, find, part } from "./dom.js";
import { Stage } from "./stage.js";

/**
 * @typedef {import("./editor.js").Diagnostic} Diagnostic
 * @typedef {{name: string, file: ?string, line: ?number, variables: [string, string][]}} Call
 * @typedef {object} Report
 * @property {"playing" | "busy" | "asking" | "line" | "ended"} state
 * @property {number} [steps]
 * @property {import("./stage.js").Patch} [picture]
 * @property {string} [output]
 * @property {boolean} [is_new] Whether the output replaces what came before.
 * @property {?string[]} [keys]
 * @property {string} [question]
 * @property {boolean} [wants_key]
 * @property {?string} [turtle]
 * @property {Call[]} [calls]
 * @property {Diagnostic[]} [diagnostics]
 * @typedef {{start?: object, answer?: string, events: import("./stage.js").PageEvent[]}} Order
 * @typedef {object} Page
 * @property {() => object} work
 * @property {(diagnostics: Diagnostic[]) => void} showProblems
 * @property {(error: unknown) => void} showFailure
 * @property {(file: ?string, line: ?number) => void} markLine
 */

const LONGEST_OUTPUT = 50_000;
/** A player that takes longer over an order, once it is told to stop, is ended. */
const PATIENCE_MS = 300;

export class Live {
  stage = new Stage((event) => this.give({ events: [...this.next.events, event] }));
  speed = find("speed", HTMLInputElement);
  answer = find("answer", HTMLInputElement);
  /** @type {?Player} */
  player = null;
  /** @type {Report["state"] | "stopped" | "off"} */
  state = "off";
  /** @type {Order} */
  next = { events: [] };
  /** @type {string[]} */
  commands = [];
  isStepping = false;
  /** Whether the player is on its way back to a line, and takes no command until it is there. */
  isReplaying = false;
  /** @type {?Player} The one whose reports are being waited for. */
  followed = null;
  /** That of the picture which follows the typing, until the program has been run. */
  seed = 0;

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    part("run").addEventListener("click", () => this.run());
    part("stop").addEventListener("click", () => this.stop());
    part("step").addEventListener("click", () => this.step("forward"));
    part("back").addEventListener("click", () => this.step("back"));
    part("cancel").addEventListener("click", () => this.reply(""));
    part("asking").addEventListener("submit", (event) => {
      event.preventDefault();
      this.reply(`${this.answer.value}\n`);
    });
    this.speed.addEventListener("input", () => this.showSpeed());
    this.enter("off");
  }

  get isOn() {
    return this.state !== "off";
  }

  /** How many times the program's own pace. At the slider's end there is none. */
  get factor() {
    return this.speed.value === this.speed.max ? null : 2 ** this.speed.valueAsNumber;
  }

  showSpeed() {
    part("pace").textContent = this.speed.ariaValueText = this.factor ? `${this.factor}×` : "instant";
  }

  /** Starts the program, or lets one that is being stepped through go on. */
  run() {
    if (this.isStepping && this.state !== "ended" && this.player) {
      this.commands = ["play"];
    } else {
      this.seed = Math.floor(Math.random() * 2 ** 32);
      this.start();
    }
    this.isStepping = false;
    this.enter("busy");
    this.stage.frame.focus({ preventScroll: true });
    this.give({});
  }

  /** @param {"forward" | "back"} command */
  step(command) {
    if (!this.player || !this.isOn || (this.state === "ended" && command === "forward" && !this.isStepping)) this.start();
    this.isStepping = true;
    this.commands.push(command);
    if (this.state !== "line") this.enter("busy");
    this.give({});
  }

  start() {
    if (this.followed) this.kill();
    this.player ??= new Player();
    const date = Date.now() / 1000 - new Date().getTimezoneOffset() * 60;
    [this.next, this.commands] = [{ start: { ...this.page.work(), seed: this.seed, date }, events: [] }, []];
    this.isReplaying = false;
    this.stage.clear();
    this.page.showProblems([]);
    this.print("", true);
  }

  kill() {
    this.player?.kill();
    this.player = this.followed = null;
  }

  /** The picture stays, and Step and Back go on from there. */
  stop() {
    const player = this.player;
    [this.commands, this.isStepping] = [[], false];
    this.enter("stopped");
    setTimeout(() => this.state === "stopped" && this.followed === player && this.kill(), PATIENCE_MS);
  }

  /** Gives the page back to the picture that follows the typing. */
  leave() {
    if (this.followed) this.kill();
    [this.seed, this.isStepping] = [0, false];
    this.enter("off");
    this.stage.clear();
  }

  /** @param {string} answer */
  reply(answer) {
    this.answer.value = "";
    this.enter("busy");
    this.stage.frame.focus({ preventScroll: true });
    this.give({ answer });
  }

  /** @param {Partial<Order>} more */
  give(more) {
    const player = this.player;
    if (!player || ["off", "stopped"].includes(this.state)) return;
    Object.assign(this.next, more);
    if (this.followed) return;
    this.followed = player;
    this.follow(player)
      .catch((error) => {
        if (player !== this.player) return;
        this.kill();
        this.enter("stopped");
        this.page.showFailure(error);
      })
      .finally(() => this.followed === player && (this.followed = null));
  }

  /**
   * Gives orders for as long as there is anything to do: one for each frame, or at once if the program is busy.
   * @param {Player} player
   */
  async follow(player) {
    for (let [last, now] = [performance.now(), performance.now()]; ; ) {
      const command = this.isReplaying ? undefined : this.commands.shift();
      const order = { ...this.next, command, seconds: (now - last) / 1000, speed: this.factor };
      this.next = { events: [] };
      const response = await player.order(order);
      if (!response.ok) throw new Error(await response.text());
      /** @type {Report} */
      const report = await response.json();
      if (player !== this.player) return;
      this.show(report);
      const hasMore = this.commands.length > 0 || this.next.events.length > 0 || "answer" in this.next;
      if (this.state === "playing") await new Promise(requestAnimationFrame);
      if (player !== this.player || this.state === "stopped") return;
      if (!hasMore && !["playing", "busy"].includes(this.state)) return;
      [last, now] = [now, performance.now()];
    }
  }

  /** @param {Report} report */
  show(report) {
    const { state, picture, output, is_new, keys, question, wants_key, diagnostics } = report;
    this.isReplaying = state === "busy" && !picture;
    if (picture) this.stage.show(picture);
    if (output || is_new) this.print(output ?? "", Boolean(is_new));
    if (this.state === "stopped") return;
    if (state !== this.state) {
      part("question").textContent = question ?? (wants_key ? "Press a key" : "");
      part("cancel").hidden = question === undefined;
      this.enter(state);
      if (state === "asking") (wants_key ? this.stage.frame : this.answer).focus();
    }
    if (state === "busy") part("activity").textContent = `Running: ${Math.round((report.steps ?? 0) / 1e6)} million steps`;
    if (picture) this.stage.offerKeys(state === "ended" ? null : (keys ?? (wants_key ? [] : null)));
    if (diagnostics || is_new) this.page.showProblems(diagnostics ?? []);
    if (report.calls && state !== "busy") this.showCalls(report.calls, report.turtle);
  }

  /**
   * @param {string} text
   * @param {boolean} isNew
   */
  print(text, isNew) {
    const output = part("output");
    output.textContent = ((isNew ? "" : output.textContent) + text).slice(-LONGEST_OUTPUT);
    output.hidden = !output.textContent;
    output.scrollTop = output.scrollHeight;
  }

  /**
   * @param {Call[]} calls The innermost comes first.
   * @param {?string | undefined} turtle
   */
  showCalls(calls, turtle) {
    /** @param {Call} call */
    const item = ({ name, line, variables }) => {
      const [made, list] = [element("li", ""), element("dl", "")];
      for (const [variable, value] of variables) list.append(element("dt", variable), element("dd", value));
      made.append(element("b", name || "The program"), line ? `, line ${line}` : "", list);
      return made;
    };
    part("calls").replaceChildren(...(turtle ? [element("li", `The turtle is ${turtle}`)] : []), ...calls.map(item));
    part("calls").hidden = false;
    this.page.markLine(calls[0].file, calls[0].line);
  }

  /** @param {Live["state"]} state */
  enter(state) {
    this.state = document.body.dataset.state = state;
    const isOver = ["off", "stopped", "ended"].includes(state);
    part("run").textContent = this.isStepping && !isOver ? "Go on" : "Run";
    find("stop", HTMLButtonElement).disabled = isOver;
    part("asking").hidden = state !== "asking";
    const playing = this.isStepping ? "Waiting for a key or a click" : "Running";
    const words = { playing, busy: "Running", asking: "Waiting for you", line: "Paused", ended: "Finished", stopped: "Stopped" };
    part("activity").textContent = state === "off" ? "" : words[state];
    if (isOver) this.stage.offerKeys(null);
    if (this.isStepping) return;
    part("calls").hidden = true;
    this.page.markLine(null, null);
  }
}
