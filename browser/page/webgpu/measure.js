// What frusta must be told, but WebGPU neither promises nor reports.
import { defaultDraw } from "../scene.js";
import { drawScene } from "./draw.js";

/** @typedef {import("./open.js").Context} Context */

const MOST_SUBPIXEL_BITS = 8;

/**
 * @param {Context} context @param {string} format @param {number} clearDepth
 * @param {number[]} positions of triangles, in an image of one pixel
 */
function drawPixel(context, format, clearDepth, positions) {
  const size = [1, 1];
  const indices = Array.from({ length: positions.length / 4 }, (_, i) => i);
  const draws = [{ ...defaultDraw(size), positions, indices }];
  return drawScene(context, { check: "", size, depth: "", clear_depth: clearDepth, draws }, format);
}

/** @param {number} x in clip space @returns {number[]} a triangle with a vertical edge there */
const leftOf = (x) => [x, -1, 0, 1, x, 1, 0, 1, -1, 0, 0, 1];

/**
 * A "24plus" format may be binary32, and polygon offset then has the unit of a float buffer.
 * Fixed point shows in that it stores a depth far below one code as 0.
 * @param {Context} context
 */
export async function findFixed24(context) {
  for (const format of ["depth24plus", "depth24plus-stencil8"]) {
    const { depth } = await drawPixel(context, format, 2 ** -30, leftOf(0.5));
    if (depth[0] === 0) {
      return format;
    }
  }
  return undefined;
}

/**
 * An edge is put 3/4 of 2^-bits of a pixel to either side of the pixel's centre. With that many
 * bits, it snaps away from the centre both times. With fewer, it snaps onto the centre both times,
 * and the two triangles cover the pixel alike.
 * @param {Context} context
 */
export async function measureSubpixelBits(context) {
  /** @param {number} pixels from the centre; a pixel is 2 wide in clip space */
  const covers = async (pixels) =>
    (await drawPixel(context, "depth32float", 1, leftOf(2 * pixels))).ids[0] !== 0;
  let bits = MOST_SUBPIXEL_BITS;
  while (bits > 0 && (await covers(0.75 * 2 ** -bits)) === (await covers(-0.75 * 2 ** -bits))) {
    bits--;
  }
  return bits;
}
