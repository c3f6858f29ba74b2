// How the static site's page asks: through a worker that holds the library.

/**
 * @param {Worker} worker
 * @param {string} task
 * @param {object} question
 * @returns {Promise<Response>}
 */
function post(worker, task, question) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(`${task}\n${JSON.stringify(question)}`, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      resolve(new Response(data.slice(4), { status: Number(data.slice(0, 3)) }));
    };
  });
}

const answerer = new Worker("worker.js");

/**
 * The site's library has no code pages, so the browser reads UTF-16 with a mark, and Windows-1252.
 * @param {number[]} bytes
 */
function inUtf8(bytes) {
  const encodings = [{ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8", "windows-1252"];
  for (const encoding of encodings) {
    try {
      return [...new TextEncoder().encode(new TextDecoder(encoding, { fatal: true }).decode(new Uint8Array(bytes)))];
    } catch {
      // It is in the next.
    }
  }
  return bytes;
}

/**
 * @param {string} task
 * @param {object} [question]
 * @returns {Promise<Response>}
 */
export function ask(task, question = {}) {
  if ("bytes" in question && Array.isArray(question.bytes)) question = { bytes: inUtf8(question.bytes) };
  return post(answerer, task, question);
}

/** Plays one program at a time, in a worker of its own. */
export class Player {
  worker = new Worker("worker.js");

  /** @param {object} order */
  order(order) {
    return post(this.worker, "live", order);
  }

  /** Ends it for good, even in the middle of an order. */
  kill() {
    this.worker.terminate();
  }
}
