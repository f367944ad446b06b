// Programs, textures and targets, within what WebGL 2 guarantees.
import {
  filter_bilinear,
  filter_nearest,
  filter_trilinear,
  first_image_unit,
  max_texture_side,
  texture_unit_count,
  wrap_mirror,
  wrap_repeat,
} from "shader-layout";

/** @typedef {WebGL2RenderingContext} Gl */

/** The texture unit of each sampler. A surface's images take the rest. */
export const units = {
  shadow_maps: 0,
  ground_map: 1,
  environment: 2,
  plain_albedo_table: 3,
  parameter_table: 3,
  texel_table: 4,
  pair_table: 5,
  grid_table: 6,
  latest: 4,
  mean: 5,
  images: first_image_unit,
};

export class Program {
  /**
   * Compiling goes on in the background, until finish().
   * @param {Gl} gl
   * @param {string} vertexSource
   * @param {string} fragmentSource
   */
  constructor(gl, vertexSource, fragmentSource) {
    this.gl = gl;
    this.handle = gl.createProgram();
    this.shaders = [vertexSource, fragmentSource].map((source, i) => {
      const shader = /** @type {WebGLShader} */ (
        gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER)
      );
      gl.shaderSource(
        shader,
        `#version 300 es\nprecision highp float;\nprecision highp int;\n${source}`,
      );
      gl.compileShader(shader);
      gl.attachShader(this.handle, shader);
      return shader;
    });
    gl.linkProgram(this.handle);
    /** @type {Map<string, WebGLUniformLocation | null>} */
    this.locations = new Map();
  }

  async finish() {
    const { gl, handle } = this;
    const parallel = gl.getExtension("KHR_parallel_shader_compile");
    while (parallel && gl.getProgramParameter(handle, parallel.COMPLETION_STATUS_KHR) === false) {
      await new Promise((resolve) => setTimeout(resolve, 15));
    }
    if (!gl.getProgramParameter(handle, gl.LINK_STATUS)) {
      const logs = this.shaders.map((shader) => gl.getShaderInfoLog(shader));
      throw new Error(`a shader does not compile: ${logs.join("")}${gl.getProgramInfoLog(handle)}`);
    }
    gl.useProgram(handle);
    for (const [name, unit] of Object.entries(units)) gl.uniform1i(this.at(name), unit);
    for (let i = 0; units.images + i < texture_unit_count; ++i)
      gl.uniform1i(this.at(`image${i}`), units.images + i);
    return this;
  }

  /** @param {string} name of a uniform */
  at(name) {
    if (!this.locations.has(name)) {
      this.locations.set(name, this.gl.getUniformLocation(this.handle, name));
    }
    return this.locations.get(name) ?? null;
  }
}

export class Texture {
  /**
   * It is left bound. Three sizes make an array of layers.
   * @param {Gl} gl
   * @param {GLenum} format
   * @param {number[]} size
   * @param {GLenum} filter
   * @param {number} levels
   */
  constructor(gl, format, size, filter = gl.NEAREST, levels = 1) {
    this.gl = gl;
    this.size = size;
    this.target = size.length === 3 ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
    this.handle = gl.createTexture();
    gl.bindTexture(this.target, this.handle);
    if (size.length === 3) gl.texStorage3D(this.target, levels, format, size[0], size[1], size[2]);
    else gl.texStorage2D(this.target, levels, format, size[0], size[1]);
    this.set(gl.TEXTURE_MIN_FILTER, filter).set(gl.TEXTURE_MAG_FILTER, filter);
    this.set(gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE).set(gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  }

  /**
   * @param {GLenum} parameter
   * @param {number} value
   */
  set(parameter, value) {
    this.gl.texParameteri(this.target, parameter, value);
    return this;
  }

  /**
   * @param {GLenum} format
   * @param {GLenum} type
   * @param {ArrayBufferView} values
   */
  fill(format, type, values) {
    const [width, height, depth] = this.size;
    if (depth)
      this.gl.texSubImage3D(this.target, 0, 0, 0, 0, width, height, depth, format, type, values);
    else this.gl.texSubImage2D(this.target, 0, 0, 0, width, height, format, type, values);
    return this;
  }

  /** @param {number} unit */
  bind(unit) {
    this.gl.activeTexture(this.gl.TEXTURE0 + unit);
    this.gl.bindTexture(this.target, this.handle);
  }

  delete() {
    this.gl.deleteTexture(this.handle);
  }
}

/**
 * A table of quads, folded into rows and layers as measured.frag reads it.
 * @param {Gl} gl
 * @param {ArrayBufferView} table
 */
export function tableTexture(gl, table) {
  const rows = Math.max(Math.ceil(table.byteLength / (16 * max_texture_side)), 1);
  const size = [
    max_texture_side,
    Math.min(rows, max_texture_side),
    Math.ceil(rows / max_texture_side),
  ];
  const words = new Uint32Array(4 * size[0] * size[1] * size[2]);
  new Uint8Array(words.buffer).set(
    new Uint8Array(table.buffer, table.byteOffset, table.byteLength),
  );
  return new Texture(gl, gl.RGBA32UI, size).fill(gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
}

/**
 * @param {Gl} gl
 * @param {ImageBitmap} bitmap
 * @param {PageImage} image
 */
export function imageTexture(gl, bitmap, { srgb, wrap, filter }) {
  const size = [bitmap.width, bitmap.height];
  const levels = filter <= filter_bilinear ? 1 : 32 - Math.clz32(Math.max(...size));
  const near = filter === filter_nearest ? gl.NEAREST : gl.LINEAR;
  const texture = new Texture(gl, srgb ? gl.SRGB8_ALPHA8 : gl.RGBA8, size, near, levels);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
  bitmap.close();
  const [u, v] = wrap.map((kind) =>
    kind === wrap_repeat ? gl.REPEAT : kind === wrap_mirror ? gl.MIRRORED_REPEAT : gl.CLAMP_TO_EDGE,
  );
  texture.set(gl.TEXTURE_WRAP_S, u).set(gl.TEXTURE_WRAP_T, v);
  if (levels === 1) return texture;
  gl.generateMipmap(gl.TEXTURE_2D);
  const anisotropic = gl.getExtension("EXT_texture_filter_anisotropic");
  if (anisotropic && filter !== filter_trilinear) {
    const maxAnisotropy = gl.getParameter(anisotropic.MAX_TEXTURE_MAX_ANISOTROPY_EXT);
    texture.set(anisotropic.TEXTURE_MAX_ANISOTROPY_EXT, maxAnisotropy);
  }
  return texture.set(gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
}
