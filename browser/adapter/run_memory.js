import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** What the copies of the adapter in one run must agree on. The first copy runs alone. */
export class RunMemory {
  #directory;

  /** @param {string} directory the run's own, which frusta removes */
  constructor(directory) {
    this.#directory = directory;
  }

  /** @param {string} name */
  #path(name) {
    return join(this.#directory, `browser-${name}.json`);
  }

  /** @param {string} name */
  recall(name) {
    const path = this.#path(name);
    return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  }

  /**
   * Returns the first value that was kept under this name.
   * @template T @param {string} name @param {T} value @returns {T}
   */
  keep(name, value) {
    if (!existsSync(this.#path(name))) {
      writeFileSync(this.#path(name), JSON.stringify(value), { mode: 0o600 });
    }
    return this.recall(name);
  }
}
