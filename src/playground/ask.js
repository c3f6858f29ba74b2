// How the page asks `turtle serve`. The static site has another file of this name.

/**
 * @param {string} task
 * @param {object} [question]
 * @returns {Promise<Response>}
 */
export function ask(task, question) {
  return fetch(task, question && { method: "POST", body: JSON.stringify(question) }).catch(() => {
    throw new Error("the server does not answer; is `turtle serve` still running?");
  });
}
