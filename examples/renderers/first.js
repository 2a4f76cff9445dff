// A first renderer adapter: frusta run -- node examples/renderers/first.js
// It needs no clipper, because it finds each pixel's ray in the triangle before the divide by w.
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
/** @type {(m: number[], v: number[]) => number[]} */
const times = (m, v) => v.map((_, row) => dot([m[row], m[row + 4], m[row + 8], m[row + 12]], v));
/** @type {(p: number[], q: number[]) => number[]} The cross product of two (x, y, w). */
const cross = ([a, b, , c], [d, e, , f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

console.log(JSON.stringify({ format: 1, renderer: "first", version: "1", depths: ["d24"] }));
for await (const line of createInterface({ input: process.stdin })) {
  const { size: [width, height], clear_depth, draws, output } = JSON.parse(line);
  const depths = new Float32Array(width * height).fill(clear_depth);
  for (const { projection, view, model, positions } of draws) {
    for (let at = 0; at < positions.length; at += 12) {
      const [a, b, c] = [at, at + 4, at + 8].map((first) =>
        times(projection, times(view, times(model, positions.slice(first, first + 4)))));
      const edges = [cross(b, c), cross(c, a), cross(a, b)];
      const side = Math.sign(dot(edges[0], [a[0], a[1], a[3]]));
      depths.forEach((stored, i) => {
        const ray = [(2 * (i % width) + 1) / width - 1, (2 * Math.floor(i / width) + 1) / height - 1, 1];
        const weights = edges.map((edge) => side * dot(edge, ray));
        const z = dot(weights, [a[2], b[2], c[2]]) / dot(weights, [a[3], b[3], c[3]]);
        if (Math.min(...weights) >= 0 && Math.abs(z) <= 1) depths[i] = Math.min(stored, (z + 1) / 2);
      });
    }
  }
  writeFileSync(output, depths);
  console.log(JSON.stringify({ done: true }));
}
