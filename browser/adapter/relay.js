// Hands scenes to one page, and takes its answers.
//
// A page joins, and gets the seat: a random name that it gives with each later request. A page that
// joins later takes the seat and the unanswered scene, because a reload looks just like a second
// tab. It must declare the same renderer as the run's first page.
import { randomUUID } from "node:crypto";
import { imageSizes } from "../page/images.js";
import { STATUS } from "../page/status.js";
import { plainText, readBody, readDeclaration, Refusal } from "./page_input.js";

/**
 * @typedef {import("node:http").IncomingMessage} Request
 * @typedef {import("../page/scene.js").Scene} Scene
 * @typedef {import("../page/renderer.js").Declaration} Declaration
 * @typedef {{images: Buffer} | {unsupported: string} | {error: string}} Answer
 */

export class Relay {
  #api;
  #memory;
  #onTrouble;
  /** @type {string[]} the last is the current one */
  #seats = [];
  /** @type {{ticket: string, scene: Scene, settle: (answer: Answer) => void} | undefined} */
  #job;
  /** @type {((value?: unknown) => void)[]} requests that wait for a job or for a change of seat */
  #sleepers = [];
  /** @type {(declaration: Declaration) => void} */
  #declare = () => {};

  /**
   * @param {string} api @param {import("./run_memory.js").RunMemory} memory
   * @param {(why: string) => void} onTrouble is told why a page cannot take part
   */
  constructor(api, memory, onTrouble) {
    this.#api = api;
    this.#memory = memory;
    this.#onTrouble = onTrouble;
    /** @type {Promise<Declaration>} */
    this.declaration = new Promise((resolve) => (this.#declare = resolve));
  }

  /** @param {Scene} scene @returns {Promise<Answer>} */
  draw(scene) {
    return new Promise((settle) => {
      this.#job = { ticket: randomUUID(), scene, settle };
      this.#wake();
    });
  }

  /**
   * Answers a page's POST.
   * @param {string} action @param {URLSearchParams} query @param {Request} request
   * @returns {Promise<object>}
   */
  async act(action, query, request) {
    if (action === "answer") {
      await this.#takeAnswer(query, request);
      return {};
    }
    const body = await readBody(request);
    switch (action) {
      case "api":
        return { api: this.#api };
      case "join":
        return { seat: this.#join(readDeclaration(body)) };
      case "next":
        return this.#nextJob(query);
      case "trouble":
        this.#onTrouble(plainText(body));
        return {};
      default:
        throw new Refusal(STATUS.notFound, "no such action");
    }
  }

  #wake() {
    this.#sleepers.splice(0).forEach((wake) => wake());
  }

  /** @param {Declaration} declaration */
  #join(declaration) {
    const first = this.#memory.keep("declaration", declaration);
    if (JSON.stringify(first) !== JSON.stringify(declaration)) {
      const why =
        `This run began on ${first.renderer} in ${first.version}. It cannot go on with another ` +
        `renderer, or other features: ${declaration.renderer} in ${declaration.version}.`;
      this.#onTrouble(why);
      throw new Refusal(STATUS.dismissed, why);
    }
    this.#seats.push(randomUUID());
    this.#declare(declaration);
    this.#wake();
    return this.#seats.at(-1);
  }

  /** @param {URLSearchParams} query */
  #checkSeat(query) {
    const seat = query.get("seat") ?? "";
    if (!this.#seats.includes(seat)) {
      throw new Refusal(STATUS.joinAgain, "join first");
    }
    if (seat !== this.#seats.at(-1)) {
      throw new Refusal(STATUS.dismissed, "Another tab has taken over this run.");
    }
  }

  /** @param {URLSearchParams} query */
  async #nextJob(query) {
    this.#checkSeat(query);
    while (!this.#job) {
      await new Promise((wake) => this.#sleepers.push(wake));
      this.#checkSeat(query);
    }
    return { ticket: this.#job.ticket, scene: this.#job.scene };
  }

  /** @param {URLSearchParams} query */
  #jobAnswered(query) {
    this.#checkSeat(query);
    if (this.#job?.ticket !== query.get("ticket")) {
      throw new Refusal(STATUS.joinAgain, "no scene waits for this answer");
    }
    return this.#job;
  }

  /** @param {URLSearchParams} query @param {Request} request */
  async #takeAnswer(query, request) {
    const answer = await readAnswer(query.get("outcome"), this.#jobAnswered(query).scene, request);
    this.#jobAnswered(query).settle(answer); // the seat may have changed while the body came
    this.#job = undefined;
  }
}

/** @param {string | null} outcome @param {Scene} scene @param {Request} request */
async function readAnswer(outcome, scene, request) {
  if (outcome !== "done") {
    const why = plainText(await readBody(request));
    return outcome === "unsupported" ? { unsupported: why } : { error: why };
  }
  const size = imageSizes(scene).reduce((sum, [, bytes]) => sum + bytes, 0);
  const images = await readBody(request, size);
  return images.length === size
    ? { images }
    : { error: `the page sent ${images.length} bytes of images, and not ${size}` };
}
