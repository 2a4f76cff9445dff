import { countVertices } from "./scene.js";

/**
 * What is read back from one scene, in the forms of docs/renderers.md.
 * @typedef {object} Images
 * @property {Float32Array<ArrayBuffer>} depth
 * @property {Uint16Array<ArrayBuffer>} ids
 * @property {Float32Array<ArrayBuffer>} probe empty if the scene has none
 * @property {Float32Array<ArrayBuffer>} clip
 */

/**
 * The page sends the images one after another. This is their order, and their sizes in bytes.
 * @param {import("./scene.js").Scene} scene @returns {[keyof Images, number][]}
 */
export function imageSizes(scene) {
  const pixels = scene.size[0] * scene.size[1];
  return [
    ["depth", 4 * pixels],
    ["ids", 2 * pixels],
    ["probe", scene.probe ? 16 * pixels : 0],
    ["clip", 16 * countVertices(scene)],
  ];
}

/** @param {import("./scene.js").Scene} scene @param {Images} images */
export function joinImages(scene, images) {
  const parts = imageSizes(scene).map(([name]) => new Uint8Array(images[name].buffer));
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}
