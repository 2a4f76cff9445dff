// Draws one scene with WebGPU, and reads it back.
import { refuseIf } from "../renderer.js";
import { packGeometry } from "../scene.js";
import { Objects } from "./objects.js";
import { FORMATS } from "./pipelines.js";
import { UNIFORM_BYTES, uniformsOf, VERTICES_IN_ROW } from "./shaders.js";
import { refuseInexpressible, setWindow } from "./state.js";

/**
 * @typedef {import("./open.js").Context} Context
 * @typedef {import("./open.js").GpuObject} GpuObject
 * @typedef {import("../scene.js").Scene} Scene
 * @typedef {import("../scene.js").Geometry} Geometry
 * @typedef {(pass: GpuObject, id: number) => void} BindDraw
 */

const ERROR_KINDS = ["validation", "out-of-memory", "internal"];

/** @param {Geometry} geometry */
const captureHeight = ({ attribute }) => Math.ceil(attribute.length / VERTICES_IN_ROW) || 1;

/**
 * @param {Context} context @param {Objects} objects @param {Scene} scene @param {Geometry} geometry
 * @returns {BindDraw}
 */
function upload({ device, pipelines }, objects, scene, geometry) {
  const uniforms = new Float32Array(((geometry.parts.length + 1) * UNIFORM_BYTES) / 4);
  for (const { draw, id } of geometry.parts) {
    const values = uniformsOf(draw, id, scene.size[1], captureHeight(geometry));
    uniforms.set(values, (id * UNIFORM_BYTES) / 4);
  }
  const resource = { buffer: objects.buffer("UNIFORM", uniforms), size: UNIFORM_BYTES };
  const entries = [{ binding: 0, resource }];
  const group = device.createBindGroup({ layout: pipelines.uniformLayout, entries });
  const positions = objects.buffer("VERTEX", geometry.positions);
  const attribute = objects.buffer("VERTEX", geometry.attribute);
  const indices = objects.buffer("INDEX", geometry.indices);
  return (pass, id) => {
    pass.setBindGroup(0, group, [id * UNIFORM_BYTES]);
    pass.setVertexBuffer(0, positions);
    pass.setVertexBuffer(1, attribute);
    pass.setIndexBuffer(indices, "uint32");
  };
}

/** @param {GpuObject} texture @param {number} clearDepth */
function depthAttachment(texture, clearDepth) {
  const hasStencil = texture.format.endsWith("stencil8");
  return {
    view: texture.createView(),
    depthClearValue: clearDepth,
    depthLoadOp: "clear",
    depthStoreOp: "store",
    ...(hasStencil && { stencilLoadOp: "clear", stencilStoreOp: "store" }),
  };
}

/**
 * @param {Context} context @param {Objects} objects @param {Geometry} geometry
 * @param {BindDraw} bindDraw
 */
function captureClip({ pipelines }, objects, geometry, bindDraw) {
  const clip = objects.target([VERTICES_IN_ROW, captureHeight(geometry)], FORMATS.clip);
  const pass = objects.beginPass([clip]);
  pass.setPipeline(pipelines.forCapture());
  for (const { id, firstVertex, vertexCount } of geometry.parts) {
    bindDraw(pass, id);
    pass.draw(vertexCount, 1, firstVertex);
  }
  pass.end();
  return clip;
}

/** @param {Context} context @param {Objects} objects @param {GpuObject} depth */
function copyDepthBits({ device, pipelines }, objects, depth) {
  const bits = objects.target([depth.width, depth.height], FORMATS.depthBits);
  const pipeline = pipelines.forDepthBits();
  const entries = [{ binding: 0, resource: depth.createView({ aspect: "depth-only" }) }];
  const pass = objects.beginPass([bits]);
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  return bits;
}

/**
 * @param {Context} context @param {Objects} objects @param {Scene} scene @param {Geometry} geometry
 * @param {string} depthFormat
 */
async function drawAndRead(context, objects, scene, geometry, depthFormat) {
  const bindDraw = upload(context, objects, scene, geometry);
  const depth = objects.target(scene.size, depthFormat, "TEXTURE_BINDING");
  const colours = [objects.target(scene.size, FORMATS.ids)];
  if (scene.probe) {
    colours.push(objects.target(scene.size, FORMATS.probe));
  }
  const pass = objects.beginPass(colours, depthAttachment(depth, scene.clear_depth));
  for (const { draw, id, firstIndex } of geometry.parts) {
    pass.setPipeline(context.pipelines.forDraw(scene, draw, depthFormat));
    setWindow(pass, draw, scene.size);
    bindDraw(pass, id);
    pass.drawIndexed(draw.indices.length, 1, firstIndex);
  }
  pass.end();
  const [depthBits, clip, ids, probe = new ArrayBuffer(0)] = await objects.finish([
    copyDepthBits(context, objects, depth),
    captureClip(context, objects, geometry, bindDraw),
    ...colours,
  ]);
  return {
    depth: new Float32Array(depthBits),
    ids: new Uint16Array(new Uint32Array(ids)), // the low halves
    probe: new Float32Array(probe),
    clip: new Float32Array(clip).slice(0, geometry.positions.length),
  };
}

/** @param {Context} context */
async function throwErrors(context) {
  const scopes = ERROR_KINDS.map(() => context.device.popErrorScope());
  const errors = await Promise.all(scopes).catch((failure) => {
    context.loss ??= failure.message; // Chromium's GPU process has crashed
    return [];
  });
  const error = errors.find(Boolean);
  if (context.loss !== undefined) {
    throw new Error(`the WebGPU device was lost: ${context.loss}`);
  }
  if (error) {
    throw new Error(`WebGPU raised an error: ${error.message}`);
  }
}

/**
 * @param {Context} context @param {Scene} scene @param {string} depthFormat
 * @returns {Promise<import("../images.js").Images>}
 */
export async function drawScene(context, scene, depthFormat) {
  const { device } = context;
  const geometry = packGeometry(scene);
  const mostSide = device.limits.maxTextureDimension2D;
  refuseIf(captureHeight(geometry) > mostSide, "too many vertices to read back from one texture");
  scene.draws.forEach((draw) => refuseInexpressible(scene, draw, mostSide));

  ERROR_KINDS.forEach((kind) => device.pushErrorScope(kind));
  const objects = new Objects(device);
  const images = await drawAndRead(context, objects, scene, geometry, depthFormat).finally(() => {
    objects.destroyAll();
    return throwErrors(context); // these are the cause of whatever else was thrown
  });
  // See WGSL #position-builtin-value. If nothing at all was captured, let frusta see that.
  const hasZeroW = geometry.indices.some((vertex) => images.clip[4 * vertex + 3] === 0);
  refuseIf(hasZeroW && images.clip.some(Boolean), "WGSL forbids a position whose w is 0");
  return images;
}
