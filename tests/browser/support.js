import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const ADAPTER = fileURLToPath(new URL("../../browser/frusta-browser", import.meta.url));
export const FRUSTA = fileURLToPath(new URL("../../build/frusta", import.meta.url));

/**
 * Starts a program that prints the page's address on standard error. The test's end stops it.
 * @param {import("node:test").TestContext} test @param {string} program @param {string[]} words
 * @param {object} environment
 */
export function start(test, program, words, environment = {}) {
  const child = spawn(program, words, { env: { ...process.env, ...environment } });
  const printed = { errors: "" };
  const ended = once(child, "close").then(([status]) => status);
  /** @type {Promise<string>} empty if the program ends without printing one */
  const address = new Promise((resolve) => {
    child.stderr.on("data", (text) => {
      printed.errors += text;
      const found = /(http:\S+)\n/.exec(printed.errors);
      if (found) {
        resolve(found[1]);
      }
    });
    ended.then(() => resolve(""));
  });
  test.after(() => (child.kill(), ended));
  return { child, printed, address, ended };
}
