/** @typedef {import("./open.js").GpuObject} GpuObject */

const ROW_ALIGNMENT = 256; // bytes, in a copy from a texture

/** @type {GpuObject} */
const { GPUBufferUsage, GPUTextureUsage, GPUMapMode } = globalThis;

/** The commands, buffers and textures of one scene, which are destroyed together. */
export class Objects {
  /** @type {GpuObject[]} */
  #owned = [];

  /** @param {GpuObject} device */
  constructor(device) {
    this.device = device;
    this.encoder = device.createCommandEncoder();
  }

  /** @param {GpuObject} object */
  #own(object) {
    this.#owned.push(object);
    return object;
  }

  /** @param {"VERTEX" | "INDEX" | "UNIFORM"} use @param {ArrayBufferView} data */
  buffer(use, data) {
    const usage = GPUBufferUsage[use] | GPUBufferUsage.COPY_DST;
    const buffer = this.#own(this.device.createBuffer({ size: data.byteLength, usage }));
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  /** @param {number[]} size @param {string} format @param {"COPY_SRC" | "TEXTURE_BINDING"} use */
  target(size, format, use = "COPY_SRC") {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage[use];
    return this.#own(this.device.createTexture({ size, format, usage }));
  }

  /** @param {GpuObject[]} colours are cleared to zeros @param {object} [depthStencilAttachment] */
  beginPass(colours, depthStencilAttachment) {
    const colorAttachments = colours.map((texture) => ({
      view: texture.createView(),
      loadOp: "clear",
      storeOp: "store",
    }));
    return this.encoder.beginRenderPass({ colorAttachments, depthStencilAttachment });
  }

  /**
   * Submits the commands, and gives the pixels of each texture.
   * @param {GpuObject[]} textures of one or four 32-bit components
   */
  finish(textures) {
    const reads = textures.map((texture) => this.#copyOut(texture));
    this.device.queue.submit([this.encoder.finish()]);
    return Promise.all(reads.map((read) => read()));
  }

  /** @param {GpuObject} texture */
  #copyOut(texture) {
    const { width, height, format } = texture;
    const rowBytes = width * (format.startsWith("rgba") ? 16 : 4);
    const bytesPerRow = Math.ceil(rowBytes / ROW_ALIGNMENT) * ROW_ALIGNMENT;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = this.#own(this.device.createBuffer({ size: bytesPerRow * height, usage }));
    this.encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    return async () => {
      await buffer.mapAsync(GPUMapMode.READ);
      const padded = buffer.getMappedRange();
      const pixels = new Uint8Array(rowBytes * height);
      for (let row = 0; row < height; row++) {
        pixels.set(new Uint8Array(padded, row * bytesPerRow, rowBytes), row * rowBytes);
      }
      return pixels.buffer;
    };
  }

  destroyAll() {
    this.#owned.forEach((object) => object.destroy());
  }
}
