// How the page asks `turtle serve`. The static site has another file of this name.

/**
 * @param {string} task
 * @param {object} [question]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export function ask(task, question, signal) {
  return fetch(task, question && { method: "POST", body: JSON.stringify(question), signal }).catch(() => {
    throw new Error("the server does not answer; is `turtle serve` still running?");
  });
}

/** Plays one program at a time. */
export class Player {
  name = Math.random().toString(36).slice(2);
  waiting = new AbortController();

  /** @param {object} order */
  order(order) {
    return ask(`live/${this.name}`, order, this.waiting.signal);
  }

  /** Ends it for good, even in the middle of an order. */
  kill() {
    this.waiting.abort();
  }
}
