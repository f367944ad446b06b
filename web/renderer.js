// Rasterises one sample of the picture: shadow maps, depth, surfaces and the backdrop.
import { Film } from "./film.js";
import { frameBytes, frameFloats } from "./frame.js";
import { Resources } from "./resources.js";
import { Texture, units } from "./webgl.js";

/** @import { Content } from "./decode/content.js" */
/** @import { Orbit } from "./orbit.js" */
/** @import { ReadyLook, ReadyPass } from "./resources.js" */
/** @import { Rig } from "./rig.js" */
/** @import { Gl } from "./webgl.js" */

/** It lasts as long as its context. */
export class Renderer {
  /**
   * @param {Gl} gl
   * @param {Content} content
   */
  constructor(gl, content) {
    this.gl = gl;
    this.manifest = content.manifest;
    this.resources = new Resources(gl, content);
    this.film = new Film(gl, 1, 1);
    this.shadowMaps = this.makeShadowMaps(1, 1);
    this.shadowTarget = gl.createFramebuffer();
    /** What each layer of the shadow maps shows. */
    this.shadowKeys = /** @type {string[]} */ ([]);
    /** @type {ReadyLook | undefined} */
    this.shadowedLook = undefined;
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
    gl.bufferData(gl.UNIFORM_BUFFER, frameBytes, gl.DYNAMIC_DRAW);
    // For shadow maps, and for the floor, which must lose against what lies flat on it.
    gl.polygonOffset(1, 4);
  }

  /**
   * @param {number} side
   * @param {number} count
   */
  makeShadowMaps(side, count) {
    const { gl } = this;
    const maps = new Texture(gl, gl.DEPTH_COMPONENT24, [side, side, count], gl.LINEAR);
    return maps.set(gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  }

  /**
   * @param {ReadyPass} pass
   * @param {ReadyLook["draws"][0]} draw
   * @param {Matrix} toClip
   */
  drawPass({ program, values, textures }, { first, count, floor }, toClip) {
    const { gl } = this;
    gl.useProgram(program.handle);
    gl.uniformMatrix4fv(program.at("to_clip"), false, toClip);
    gl.uniform1i(program.at("is_floor"), Number(floor));
    gl.uniform1ui(program.at("salt"), first + 1);
    if (values.length > 0) gl.uniform4fv(program.at("values"), values);
    for (const [unit, texture] of textures) texture.bind(unit);
    if (floor) gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.drawElements(gl.TRIANGLES, 3 * count, gl.UNSIGNED_INT, 12 * first);
    if (floor) gl.disable(gl.POLYGON_OFFSET_FILL);
  }

  /**
   * A map is kept while its view stays, unless some surface is only partly opaque.
   * @param {ReadyLook} look
   * @param {Matrix[]} views
   */
  drawShadowMaps(look, views) {
    const { gl } = this;
    const side = this.manifest.setting.shadowSize;
    const grows =
      views.length > 0 &&
      (this.shadowMaps.size[0] < side || this.shadowMaps.size[2] < views.length);
    if (grows) {
      this.shadowMaps.delete();
      this.shadowMaps = this.makeShadowMaps(side, views.length);
    }
    const isSolid = look.draws.every((draw) => draw.depth.values.length === 0);
    if (grows || look !== this.shadowedLook || !isSolid) this.shadowKeys = [];
    this.shadowedLook = look;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.shadowTarget);
    gl.viewport(0, 0, side, side);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    views.forEach((toClip, layer) => {
      if (this.shadowKeys[layer] === toClip.join()) return;
      this.shadowKeys[layer] = toClip.join();
      gl.framebufferTextureLayer(
        gl.FRAMEBUFFER,
        gl.DEPTH_ATTACHMENT,
        this.shadowMaps.handle,
        0,
        layer,
      );
      gl.clear(gl.DEPTH_BUFFER_BIT);
      for (const draw of look.draws) if (!draw.floor) this.drawPass(draw.depth, draw, toClip);
    });
    gl.disable(gl.POLYGON_OFFSET_FILL);
  }

  /**
   * Depth comes first, so that each pixel is shaded only once.
   * @param {ReadyLook} look
   * @param {Matrix} toClip
   */
  drawScene(look, toClip) {
    const { gl, film } = this;
    film.drawTo(null, film.depth);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    for (const draw of look.draws) {
      if (!draw.doubleSided) gl.enable(gl.CULL_FACE);
      this.drawPass(draw.depth, draw, toClip);
      gl.disable(gl.CULL_FACE);
    }
    film.drawTo(film.latest, film.depth);
    this.shadowMaps.bind(units.shadow_maps);
    look.mesh.groundMap.bind(units.ground_map);
    look.environment.texture.bind(units.environment);
    gl.depthMask(false);
    // The backdrop comes first, since a floor near the horizon is as deep as it.
    gl.depthFunc(gl.LEQUAL);
    gl.useProgram(look.backdrop.handle);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.depthFunc(gl.EQUAL);
    for (const draw of look.draws) {
      for (const pass of draw.layers) this.drawPass(pass, draw, toClip);
    }
    gl.depthFunc(gl.LEQUAL);
    gl.depthMask(true);
  }

  /**
   * Sample 0 starts a new picture, of the canvas's size.
   * @param {ReadyLook} look
   * @param {Orbit} orbit
   * @param {Rig} rig
   * @param {number} index
   */
  drawSample(look, orbit, rig, index) {
    const { gl, manifest } = this;
    const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    if (this.film.width !== width || this.film.height !== height) {
      this.film.delete();
      this.film = new Film(gl, width, height);
    }
    const view = orbit.view(width, height, manifest.samples[index].jitter);
    const lamps = rig.placedLamps(manifest.samples[index]);
    gl.bufferSubData(
      gl.UNIFORM_BUFFER,
      0,
      frameFloats(manifest, {
        index,
        view,
        lamps,
        environmentRows: rig.environmentRows(),
        environmentMaps: look.environment.places,
        groundDirections: look.mesh.groundDirections,
      }),
    );
    gl.bindVertexArray(look.mesh.array);
    gl.enable(gl.DEPTH_TEST);
    this.drawShadowMaps(
      look,
      lamps.flatMap((lamp) => lamp.views?.toClip ?? []),
    );
    this.drawScene(look, view.toClip);
    gl.disable(gl.DEPTH_TEST);
    gl.bindVertexArray(null);
    this.film.develop(index, look, manifest.setting);
  }
}
