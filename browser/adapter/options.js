import { parseArgs } from "node:util";

export const HELP = `Usage: frusta run [OPTION]... -- frusta-browser webgl2|webgpu [OPTION]...

Draws frusta's scenes in a web page, with WebGL 2 or with WebGPU. It starts headless
Chromium, unless you give --serve. See browser.md in the manual.

Options:
  --software     make Chromium draw with SwiftShader, and not with a GPU
  --flag=FLAG    give Chromium this flag too; may be repeated
  --serve        start no browser, and print an address to open in your own
  --port N       with --serve: listen on this port, as for an SSH tunnel (default: any)
  --help, -h     print this

Environment:
  CHROMIUM       the browser to start (default: Chromium or Chrome, from the PATH)
`;

/** @param {string} what */
const misuse = (what) => new Error(`${what}; see frusta-browser --help`);

/** @param {string[]} args */
function parse(args) {
  try {
    return parseArgs({
      args,
      allowPositionals: true,
      options: {
        software: { type: "boolean" },
        flag: { type: "string", multiple: true },
        serve: { type: "boolean" },
        port: { type: "string" },
        help: { type: "boolean", short: "h" },
      },
    });
  } catch (error) {
    throw misuse(/** @type {Error} */ (error).message.split(/\.\s/)[0]);
  }
}

/** @param {string[]} args */
export function readOptions(args) {
  const { values, positionals } = parse(args);
  const { software = false, flag: flags = [], serve = false, help = false } = values;
  const [api] = positionals;
  const port = Number(values.port ?? 0);
  if (!help && (positionals.length !== 1 || !["webgl2", "webgpu"].includes(api))) {
    throw misuse("name one API: webgl2 or webgpu");
  }
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && port >= 1 && port <= 65535)) {
    throw misuse("--port takes a number from 1 to 65535");
  }
  if (port && !serve) {
    throw misuse("--port needs --serve");
  }
  if (serve && (software || flags.length > 0)) {
    throw misuse("--serve starts no browser, so it takes neither --software nor --flag");
  }
  return { api, software, flags, serve, port, help };
}
