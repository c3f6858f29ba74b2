// How the static site's page asks: through a worker that holds the library.

const worker = new Worker("worker.js");

/**
 * @param {string} task
 * @param {object} [question]
 * @returns {Promise<Response>}
 */
export function ask(task, question = {}) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(`${task}\n${JSON.stringify(question)}`, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(new Response(data.slice(4), { status: Number(data.slice(0, 3)) }));
  });
}
