// Answers the page's questions with the library, away from the page's own thread.

/** @typedef {{memory: WebAssembly.Memory, buffer: (length: number) => number, answer: () => number}} Library */

const compiled = fetch("turtlekit.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

onmessage = async (/** @type {MessageEvent<string>} */ { data, ports: [port] }) => {
  try {
    // Each question has an instance of its own, so that one that fails leaves nothing behind.
    const library = /** @type {Library} */ ((await WebAssembly.instantiate(await compiled)).exports);
    const view = (/** @type {number} */ length) => {
      const address = library.buffer(length);
      return new Uint8Array(library.memory.buffer, address, length);
    };
    const request = new TextEncoder().encode(data);
    view(request.length).set(request);
    port.postMessage(new TextDecoder().decode(view(library.answer())));
  } catch (error) {
    port.postMessage(`500\nthe program could not be run: ${error}`);
  }
};
