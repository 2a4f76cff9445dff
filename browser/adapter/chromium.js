// Finds and starts headless Chromium.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync } from "node:fs";
import { delimiter, join } from "node:path";
import { plainText } from "./page_input.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const KEPT_LOG_CHARACTERS = 600;
// Chromium makes a socket some 50 bytes below TMPDIR, and a socket's path has at most 107.
const LONGEST_TMPDIR = 50;

const NO_NETWORK = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const SWIFTSHADER = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--use-webgpu-adapter=swiftshader",
];

/** @typedef {{api: string, software: boolean, flags: string[]}} Choice */

export function findChromium() {
  const directories = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const candidates = NAMES.flatMap((name) => directories.map((each) => join(each, name)));
  const found = process.env.CHROMIUM || candidates.find(existsSync);
  if (!found) {
    throw new Error(
      `found no Chromium: the PATH has none of ${NAMES.join(", ")}.\n` +
        "Install it, or name it in CHROMIUM, or use your own browser with --serve.",
    );
  }
  return found;
}

/** @param {Choice} choice */
export function chromiumFlags({ api, software, flags }) {
  return [
    ...NO_NETWORK,
    ...(software ? SWIFTSHADER : ["--enable-gpu"]), // headless, it would never look for a GPU
    ...(api === "webgpu" ? ["--enable-unsafe-webgpu"] : []),
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []), // as root, it starts only without
    ...flags,
  ];
}

/**
 * Returns a function that gives the end of Chromium's log, to add to a message.
 * @param {string} address @param {string} runDirectory @param {Choice} choice
 * @param {(why: string) => void} onEnd
 */
export function startChromium(address, runDirectory, choice, onEnd) {
  const program = findChromium();
  const profile = mkdtempSync(join(runDirectory, "chromium-"));
  const flags = [
    "--headless",
    "--no-first-run",
    "--no-startup-window",
    "--disable-extensions",
    "--password-store=basic",
    "--remote-debugging-pipe",
    `--user-data-dir=${profile}`,
    ...chromiumFlags(choice),
  ];
  // It is killed, and so cannot tidy up: keep its crash reports and temporary files in the run.
  const temporary = runDirectory.length <= LONGEST_TMPDIR ? runDirectory : "/tmp";
  const browser = spawn(program, flags, {
    env: { ...process.env, CHROME_CONFIG_HOME: profile, TMPDIR: temporary },
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
  });
  process.on("exit", () => browser.kill("SIGKILL"));

  let log = "";
  browser.stderr?.on("data", (text) => (log = (log + text).slice(-KEPT_LOG_CHARACTERS)));
  browser.on("error", (error) => onEnd(`cannot start ${program}: ${error.message}`));
  const lastWords = () => log && `. Its log ends: ${plainText(log)}`;
  browser.on("exit", (status, signal) =>
    onEnd(`${program} ended with ${signal ?? `status ${status}`}${lastWords()}`),
  );

  // Every user can read a command line, so the address and its token go through the pipe.
  const commands = /** @type {import("node:stream").Writable} */ (browser.stdio[3]);
  const open = { id: 1, method: "Target.createTarget", params: { url: address } };
  commands.on("error", () => {}); // "exit" says more
  commands.write(`${JSON.stringify(open)}\0`);
  return lastWords;
}
