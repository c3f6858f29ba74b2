// Answers the page's questions with the library, away from the page's own thread.

/** @typedef {{memory: WebAssembly.Memory, buffer: (length: number) => number, answer: () => number}} Library */

const compiled = fetch("turtlekit.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

/** @type {?Library} The instance that holds a run between its orders. */
let player = null;

onmessage = async (/** @type {MessageEvent<string>} */ { data, ports: [port] }) => {
  try {
    // Each question has an instance of its own, so that one that fails leaves nothing behind.
    const library = player ?? /** @type {Library} */ ((await WebAssembly.instantiate(await compiled)).exports);
    if (data.startsWith("live\n")) player = library;
    const view = (/** @type {number} */ length) => {
      const address = library.buffer(length) >>> 0;
      return new Uint8Array(library.memory.buffer, address, length);
    };
    const request = new TextEncoder().encode(data);
    view(request.length).set(request);
    port.postMessage(new TextDecoder().decode(view(library.answer())));
  } catch (error) {
    port.postMessage(`500\nthe program could not be run: ${error}`);
  }
};
