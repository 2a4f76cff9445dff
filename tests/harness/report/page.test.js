// The HTML report in headless Chromium: node --test tests/harness/report/page.test.js, after scripts/test.
// CHROMIUM names the browser, if it is not on the PATH.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const build = fileURLToPath(new URL("../../../build", import.meta.url));
const AWKWARD_TEXT = '</script><b id="bold">a&b</b> ]]> <!--';

describe("the HTML report", () => {
  const scratch = mkdtempSync(join(tmpdir(), "frusta-page-"));
  /** @type {import("playwright-core").Browser} */
  let browser;

  /**
   * Runs a program that writes a page, and keeps the page without the pictures that it was made from.
   * @param {string} name @param {string} program @param {string[]} words @param {object} environment
   */
  function makePage(name, program, words = [], environment = {}) {
    const cwd = mkdtempSync(join(scratch, "work-"));
    const env = { ...process.env, ...environment };
    const result = spawnSync(join(build, program), words, { cwd, env, encoding: "utf8" });
    renameSync(join(cwd, name), join(scratch, name));
    rmSync(cwd, { recursive: true });
    return result;
  }

  /**
   * Opens a page, and fails if it logs an error or asks for any other file.
   * @param {string} name @param {(page: Page) => Promise<void>} check
   * @param {import("playwright-core").BrowserContextOptions} options
   */
  async function visit(name, check, options = {}) {
    const page = await browser.newPage(options);
    const url = pathToFileURL(join(scratch, name)).href;
    /** @type {string[]} */
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
    await page.goto(url);
    await check(page);
    assert.deepEqual(problems, []);
    await page.close();
  }

  /** @param {Page} page @param {string} term */
  const readout = (page, term) => page.locator(`.readout .${term}`).first().innerText();
  /** @param {Page} page */
  const names = (page) => page.locator("summary code").allTextContents();

  before(async () => {
    const executablePath =
      process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    const offline = "--host-resolver-rules=MAP * ~NOTFOUND";
    browser = await chromium.launch({ executablePath, args: [offline] });
    assert.equal(makePage("sample.html", "tests/sample_page").status, 0);
  });

  after(async () => {
    await browser?.close();
    rmSync(scratch, { recursive: true });
  });

  it("leads with the verdict and the driver, and then the failures", () =>
    visit("sample.html", async (page) => {
      assert.match(await page.innerText("header"), /^FAILED\s+20001 passed, 3 failed[^]*egl, strict/);
      assert.equal((await names(page))[0], "user.ramp_legacy");
      assert.equal(await page.innerText("dd.diagnosis"), "the far plane is 6, not 5");
      assert.equal(await page.innerText("dd.repeat code"), "frusta run user.ramp_legacy");
    }));

  it("keeps names and driver strings as text", () =>
    visit("sample.html", async (page) => {
      for (const place of ["header", "dd.proves", "#plots figcaption"]) {
        assert.ok((await page.innerText(place)).includes(AWKWARD_TEXT), place);
      }
      assert.equal(await page.locator("#bold").count(), 0);
    }));

  it("filters by area, path, status, stage and text, and keeps the filters in its address", () =>
    visit("sample.html", async (page) => {
      await page.selectOption("[name=area]", "clip");
      assert.deepEqual(await names(page), ["clip.huge_core", "clip.mended_es", "clip.control_legacy"]);
      await page.selectOption("[name=path]", "es");
      await page.reload();
      assert.deepEqual(await names(page), ["clip.mended_es"]);
      await page.selectOption("[name=area]", "");
      await page.selectOption("[name=path]", "");
      await page.selectOption("[name=status]", "known fault");
      assert.deepEqual(await names(page), ["depth.clamp_legacy"]);
      await page.selectOption("[name=status]", "");
      await page.selectOption("[name=stage]", "viewport");
      assert.deepEqual(await names(page), ["user.ramp_legacy"]);
      await page.selectOption("[name=stage]", "");
      await page.fill("[name=search]", "SIGNAL 11");
      assert.deepEqual(await names(page), ["clip.huge_core"]);
      assert.equal(await page.innerText("output"), "1 of 20007 checks");
    }));

  it("builds only the rows that are asked for", () =>
    visit("sample.html", async (page) => {
      assert.ok((await page.locator("*").count()) < 1000);
      await page.click(".more");
      assert.equal(new Set(await names(page)).size, 200);
    }));

  it("shows the values under the pointer, starting at the worst pixel", () =>
    visit("sample.html", async (page) => {
      assert.match(await readout(page, "pixel"), /^\(3, 1\)/);
      assert.equal(await readout(page, "bounds"), "codes 1042 to 1044; observed is 16 above");
      assert.equal(await readout(page, "fault"), "depth");
      for (const [column, view] of ["expected", "observed", "difference"].entries()) {
        const image = page.getByAltText(view, { exact: true });
        const { width, height } = (await image.boundingBox()) ?? assert.fail(view);
        await image.hover({ position: { x: ((column + 0.5) * width) / 8, y: height / 12 } });
        assert.match(await readout(page, "pixel"), new RegExp(`^\\(${column}, 5\\)`));
        assert.match(await readout(page, "expected"), new RegExp(`^code ${1200 + column} `));
      }
      await page.press(".views", "ArrowDown");
      assert.equal(await readout(page, "observed"), "code 1162 (depth 0.0177309834), draw 0");
      assert.equal(await readout(page, "fault"), "none");
    }));

  it("gives the verdict and the failures without scripts", () =>
    visit(
      "sample.html",
      async (page) => assert.match(await page.innerText("body"), /^FAILED[^]*far plane is 6/),
      { javaScriptEnabled: false },
    ));

  it("agrees with the JSON report about a real failure", async () => {
    const json = join(scratch, "real.json");
    const library = join(build, "tests/libfaulty_egl.so");
    const words = ["run", "teapot/near_1_far_5", "--egl-library", library, "--html", "real.html", "--json", json];
    const result = makePage("real.html", "frusta", words, { FRUSTA_FAULT: "half_pixel_shift" });
    assert.equal(result.status, 1, result.stderr);
    /** @type {{checks: {name: string, repeat: string, image: {worst: Record<string, number>}}[],
     *   common_causes: {cause: string, clearest: string, checks: string[]}[]}} */
    const { checks, common_causes: [common] } = JSON.parse(readFileSync(json, "utf8"));
    const failure = checks.find((check) => check.name === common.clearest) ?? assert.fail();
    const { x, y, nominal_depth, observed_depth } = failure.image.worst;
    await visit("real.html", async (page) => {
      await page.waitForSelector(".check:first-of-type .readout");
      assert.equal(await page.innerText("dd.repeat code"), failure.repeat);
      assert.ok((await readout(page, "pixel")).startsWith(`(${x}, ${y})`));
      assert.ok((await readout(page, "expected")).startsWith(`code ${nominal_depth} `));
      assert.ok((await readout(page, "observed")).startsWith(`code ${observed_depth} `));
      assert.equal(common.cause, "half_pixel_shift");
      const group = await page.innerText(".group");
      assert.ok(group.startsWith(`All ${common.checks.length} failures, in 1 case: half_pixel_shift\n`), group);
      assert.match(group, /shifted by half a pixel: \(\+0\.5, \+0\.5\) pixels/);
      await page.selectOption("[name=cause]", common.cause);
      assert.deepEqual((await names(page)).sort(), common.checks.slice().sort());
      assert.equal(await page.locator(".check[open]").count(), 1);
    });
  });

  it("shows the z-fighting plots of a real run", async () => {
    const words = ["run", "zfight", "--path", "core", "--depth", "d24", "--html", "plots.html"];
    assert.equal(makePage("plots.html", "frusta", words).status, 0);
    await visit("plots.html", async (page) => {
      assert.equal(await page.innerText("h1"), "PASSED");
      const widths = await page.$$eval("#plots img", (images) =>
        images.map((image) => /** @type {HTMLImageElement} */ (image).naturalWidth),
      );
      assert.ok(widths.length > 0 && widths.every((width) => width > 0));
    });
  });
});
