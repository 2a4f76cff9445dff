// The render pipelines of one device.
import { cached } from "../cache.js";
import { shaderNeeds } from "../scene.js";
import { CAPTURE_SHADER, DEPTH_BITS_SHADER, drawShader } from "./shaders.js";
import { pipelineState } from "./state.js";

/** @typedef {import("./open.js").GpuObject} GpuObject */

export const FORMATS = {
  ids: "r32uint",
  probe: "rgba32float",
  clip: "rgba32uint",
  depthBits: "r32uint",
};

const VERTEX_BUFFERS = [
  { arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x4" }] },
  { arrayStride: 4, attributes: [{ shaderLocation: 1, offset: 0, format: "float32" }] },
];
const ADD = { srcFactor: "one", dstFactor: "one" };

/** @param {string} [probe] */
function targetsFor(probe) {
  const blend = probe === "hits" ? { color: ADD, alpha: ADD } : undefined;
  return [{ format: FORMATS.ids }, ...(probe ? [{ format: FORMATS.probe, blend }] : [])];
}

/** @param {GpuObject} device */
export function pipelinesOf(device) {
  const { VERTEX, FRAGMENT } = /** @type {GpuObject} */ (globalThis).GPUShaderStage;
  const uniformLayout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: VERTEX | FRAGMENT, buffer: { hasDynamicOffset: true } }],
  });
  const drawLayout = device.createPipelineLayout({ bindGroupLayouts: [uniformLayout] });
  const moduleOf = cached((/** @type {string} */ code) => device.createShaderModule({ code }));
  const pipelineOf = cached((/** @type {GpuObject} */ { code, buffers, targets, ...state }) =>
    device.createRenderPipeline({
      layout: drawLayout,
      vertex: { module: moduleOf(code), buffers },
      fragment: { module: moduleOf(code), targets },
      ...state,
    }),
  );
  return {
    uniformLayout,
    /**
     * @param {import("../scene.js").Scene} scene @param {import("../scene.js").Draw} draw
     * @param {string} depthFormat
     */
    forDraw(scene, draw, depthFormat) {
      const zeroToOne = draw.clip_depth === "zero_to_one";
      return pipelineOf({
        code: drawShader({ ...shaderNeeds(scene, draw), zeroToOne }),
        buffers: VERTEX_BUFFERS,
        targets: targetsFor(scene.probe),
        ...pipelineState(draw, depthFormat),
      });
    },
    forCapture: () =>
      pipelineOf({
        code: CAPTURE_SHADER,
        buffers: VERTEX_BUFFERS,
        targets: [{ format: FORMATS.clip }],
        primitive: { topology: "point-list" },
      }),
    forDepthBits: () =>
      pipelineOf({
        code: DEPTH_BITS_SHADER,
        targets: [{ format: FORMATS.depthBits }],
        layout: "auto",
      }),
  };
}
