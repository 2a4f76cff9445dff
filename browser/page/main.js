// Draws the scenes that the adapter sends, for as long as the run lasts.
import { browserVersion } from "./browser_version.js";
import { showRenderer, showScene, showStatus } from "./display.js";
import { joinImages } from "./images.js";
import { Disconnected, Dismissed, post } from "./link.js";
import { observe, Unsupported } from "./renderer.js";
import { openWebGL2 } from "./webgl2/open.js";
import { openWebGPU } from "./webgpu/open.js";

/** @typedef {import("./renderer.js").Renderer} Renderer */

/** @type {Record<string, {title: string, open: () => Promise<Renderer>}>} */
const APIS = {
  webgl2: { title: "WebGL 2", open: openWebGL2 },
  webgpu: { title: "WebGPU", open: openWebGPU },
};

// frusta starts the adapter again and again, and does not say which copy is the last. So only a
// long silence shows the end. All are in milliseconds.
const RETRY_PAUSE = 100;
const SILENCE_OF_END = 4000;
const SILENCE_TO_STOP = 120000;
const GPU_RESTART_PAUSE = 1000;

const MOST_REASON_CHARACTERS = 1000;

/** @param {number} milliseconds */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @param {unknown} error */
const messageOf = (error) =>
  (error instanceof Error ? error.message : String(error)).slice(0, MOST_REASON_CHARACTERS);

/** @param {Renderer} renderer @param {import("./scene.js").Scene} scene */
async function answerTo(renderer, scene) {
  try {
    const images = await observe(renderer, scene);
    showScene(scene, "done", images);
    return { outcome: "done", body: joinImages(scene, images) };
  } catch (error) {
    const outcome = error instanceof Unsupported ? "unsupported" : "error";
    showScene(scene, outcome);
    return { outcome, body: messageOf(error) };
  }
}

/** @type {Renderer | undefined} */
let renderer;
let lastHeard = performance.now();

/** Returns when the renderer is lost. Its successor joins anew, because it may be another GPU. */
async function joinAndDraw() {
  if (!renderer || renderer.isLost()) {
    const { title, open } = APIS[(await post("api")).api];
    renderer = await open();
    renderer.declaration.version = await browserVersion();
    showRenderer(title, renderer.declaration);
  }
  const { seat } = await post("join", {}, JSON.stringify(renderer.declaration));
  showStatus("Running. Keep this tab open.");
  try {
    while (!renderer.isLost()) {
      const { ticket, scene } = await post("next", { seat });
      const { outcome, body } = await answerTo(renderer, scene);
      await post("answer", { seat, ticket, outcome }, body);
    }
  } finally {
    lastHeard = performance.now();
  }
}

async function takePart() {
  while (performance.now() - lastHeard < SILENCE_TO_STOP) {
    try {
      await joinAndDraw();
      await sleep(GPU_RESTART_PAUSE);
    } catch (error) {
      if (!(error instanceof Disconnected)) {
        throw error;
      }
      const hasEnded = performance.now() - lastHeard > SILENCE_OF_END;
      if (hasEnded) {
        showStatus("The run has ended. Its results are in the terminal.");
      }
      await sleep(hasEnded ? 10 * RETRY_PAUSE : RETRY_PAUSE);
    }
  }
}

// Chromium does not freeze a hidden tab that holds a lock.
const running = takePart().catch(async (error) => {
  showStatus(messageOf(error));
  if (!(error instanceof Dismissed)) {
    await post("trouble", {}, messageOf(error)).catch(() => {});
  }
});
navigator.locks?.request("frusta", { mode: "shared" }, () => running);
