// The sample that is being drawn, and the mean of those before it.
import { Texture, units } from "./webgl.js";

/** @import { Gl, Program } from "./webgl.js" */

export class Film {
  /**
   * @param {Gl} gl
   * @param {number} width
   * @param {number} height
   */
  constructor(gl, width, height) {
    this.gl = gl;
    this.width = width;
    this.height = height;
    this.depth = new Texture(gl, gl.DEPTH_COMPONENT24, [width, height]);
    this.latest = new Texture(gl, gl.RG32UI, [width, height]);
    /** They take turns: one is read while the other is written. */
    this.means = [0, 1].map(() => new Texture(gl, gl.RGBA32UI, [width, height]));
    this.framebuffer = gl.createFramebuffer();
    gl.bindTexture(gl.TEXTURE_2D, null);
  }

  /**
   * @param {Texture | null} color
   * @param {Texture | null} depth
   */
  drawTo(color, depth) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.framebufferTexture2D(
      gl.FRAMEBUFFER,
      gl.COLOR_ATTACHMENT0,
      gl.TEXTURE_2D,
      color?.handle ?? null,
      0,
    );
    gl.framebufferTexture2D(
      gl.FRAMEBUFFER,
      gl.DEPTH_ATTACHMENT,
      gl.TEXTURE_2D,
      depth?.handle ?? null,
      0,
    );
    gl.viewport(0, 0, this.width, this.height);
  }

  /**
   * Adds the latest sample to the mean, and shows that on the canvas.
   * @param {number} index of the sample
   * @param {{average: Program, display: Program}} programs
   * @param {PageSetting} setting
   */
  develop(index, { average, display }, setting) {
    const { gl } = this;
    const [before, after] = this.means.reverse();
    this.drawTo(after, null);
    this.latest.bind(units.latest);
    before.bind(units.mean);
    gl.useProgram(average.handle);
    gl.uniform1f(average.at("weight"), 1 / (index + 1));
    gl.drawArrays(gl.TRIANGLES, 0, 3);

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    after.bind(units.mean);
    gl.useProgram(display.handle);
    gl.uniform1f(display.at("gain"), setting.gain);
    gl.uniform1i(display.at("is_neutral"), Number(setting.neutral));
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  delete() {
    for (const texture of [this.depth, this.latest, ...this.means]) texture.delete();
    this.gl.deleteFramebuffer(this.framebuffer);
  }
}
