// The HTTP server: who may ask, and which files it gives.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { STATUS } from "../page/status.js";
import { Refusal } from "./page_input.js";

const LOOPBACK = "127.0.0.1";
// Any port, because a tunnel may change it. Another name would mean DNS rebinding.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const PORT_RELEASE_MILLISECONDS = 5000;

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** @typedef {{type: string, body: string | Buffer}} Content */

/**
 * The page's files are read at the start, so that no request ever names a path on disk.
 * @returns {[string, Content][]}
 */
function readPageFiles(folder = "") {
  const directory = new URL(`../page/${folder}`, import.meta.url);
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) {
      return readPageFiles(`${folder}${entry.name}/`);
    }
    const type = TYPES[extname(entry.name)];
    const body = readFileSync(new URL(entry.name, directory));
    return type ? [[folder + entry.name, { type, body }]] : [];
  });
}

/** @param {string} given @param {string} token */
function isToken(given, token) {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * The token is the first part of the path, so that the page's relative addresses all have it.
 * @param {import("./relay.js").Relay} relay @param {string} token
 * @returns {import("node:http").RequestListener}
 */
function listener(relay, token) {
  const files = new Map(readPageFiles());

  /** @param {import("node:http").IncomingMessage} request @returns {Promise<Content>} */
  async function contentFor(request) {
    const [, given = "", name, query] = /^\/([^/]*)\/([^?]*)(.*)$/.exec(request.url ?? "") ?? [];
    if (!LOOPBACK_HOST.test(request.headers.host ?? "")) {
      throw new Refusal(STATUS.forbidden, "Open this page as 127.0.0.1 or localhost.");
    }
    if (!isToken(given, token)) {
      throw new Refusal(STATUS.forbidden, "Open the whole address that this run printed.");
    }
    if (request.method === "POST") {
      const reply = await relay.act(name, new URLSearchParams(query), request);
      return { type: "application/json", body: JSON.stringify(reply) };
    }
    const file = request.method === "GET" && files.get(name || "index.html");
    if (!file) {
      throw new Refusal(STATUS.notFound, "no such file");
    }
    return file;
  }

  return (request, response) => {
    /** @param {number} status @param {Content} content */
    function send(status, { type, body }) {
      response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` });
      response.end(body);
    }
    contentFor(request).then(
      (content) => send(STATUS.ok, content),
      (error) => {
        response.setHeader("Connection", "close"); // so that the rest of a body is not read
        send(error.status ?? STATUS.broken, { type: "text/plain", body: error.message });
      },
    );
  };
}

/** @param {import("node:http").Server} server @param {number} port @param {number} deadline */
async function listen(server, port, deadline) {
  while (!server.listening) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      if (Date.now() >= deadline) {
        const { code } = /** @type {NodeJS.ErrnoException} */ (error);
        const why = code === "EADDRINUSE" ? "it is in use" : code;
        throw new Error(`cannot listen on port ${port}: ${why}; choose another with --port`);
      }
      await sleep(50);
    }
  }
}

/**
 * @param {import("./relay.js").Relay} relay @param {number} wantedPort 0 for any
 * @param {{port: number, token: string}} [earlier] of a copy that may still hold the port
 */
export async function startServer(relay, wantedPort, earlier) {
  const token = earlier?.token ?? randomBytes(16).toString("hex");
  const server = createServer(listener(relay, token));
  const patience = earlier ? PORT_RELEASE_MILLISECONDS : 0;
  await listen(server, earlier?.port ?? wantedPort, Date.now() + patience);
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { port, token, address: `http://${LOOPBACK}:${port}/${token}/` };
}
