// What lives in one WebGL context. Each thing is made when a colourway first needs it.
import { albedo_side, ground_layers, unit_albedo } from "shader-layout";
import { attributeSizes, vertexFloats } from "./decode/content.js";
import { readPlanes } from "./decode/planes.js";
import { Program, Texture, imageTexture, tableTexture, units } from "./webgl.js";

/** @import { Content } from "./decode/content.js" */
/** @import { Gl } from "./webgl.js" */

/**
 * @typedef {object} ReadyPass
 * @property {Program} program
 * @property {Float32Array} values
 * @property {[number, Texture][]} textures with their units
 *
 * @typedef {Awaited<ReturnType<Resources["look"]>>} ReadyLook
 */

export class Resources {
  /**
   * @param {Gl} gl
   * @param {Content} content
   */
  constructor(gl, content) {
    this.gl = gl;
    this.content = content;
    this.manifest = content.manifest;
    /** @type {Map<unknown, any>} */
    this.known = new Map();
  }

  /**
   * @template T
   * @param {unknown} key
   * @param {() => T} make
   * @returns {T}
   */
  once(key, make) {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key);
  }

  /**
   * @param {string} vertex
   * @param {string} fragment
   * @param {string} code of a surface
   */
  program(vertex, fragment, code = "") {
    const { shaders } = this.manifest;
    return this.once(fragment + code, () => {
      const source = shaders[fragment].replace("#pragma surface", () => code);
      return new Program(this.gl, shaders[vertex], source).finish();
    });
  }

  /** @param {ArrayBufferView} table */
  table(table) {
    return this.once(table, () => tableTexture(this.gl, table));
  }

  /** @param {PageImage} image */
  image(image) {
    return this.once(image, async () =>
      imageTexture(this.gl, await this.content.bitmap(image.blob), image),
    );
  }

  albedos() {
    return this.once("albedos", async () => {
      const side = albedo_side;
      const planes = await readPlanes(this.content.reader(this.manifest.albedos), 3, side, side);
      const values = Float32Array.from(
        planes,
        (_, i) => planes[(i % 3) * side * side + Math.floor(i / 3)] / unit_albedo,
      );
      return new Texture(this.gl, this.gl.RGB32F, [side, side]).fill(
        this.gl.RGB,
        this.gl.FLOAT,
        values,
      );
    });
  }

  /**
   * @param {PageMaterial} material
   * @returns {Promise<[number, Texture][]>}
   */
  material(material) {
    return this.once(material, async () => {
      const { texels, grids } = await this.content.tables(material.tables);
      const pairs = await this.content.pairs(material);
      const tables = [new Uint32Array(material.parameters), texels, pairs, grids];
      return tables.map(
        (table, i) =>
          /** @type {[number, Texture]} */ ([units.parameter_table + i, this.table(table)]),
      );
    });
  }

  /**
   * @param {number} index
   * @returns {Promise<ReadyPass>}
   */
  pass(index) {
    const pass = this.manifest.passes[index];
    return this.once(pass, async () => {
      const { shader, code } = this.manifest.programs[pass.program];
      const images = pass.images.map((image) => this.image(this.manifest.images[image]));
      // The driver compiles, and the browser decodes images, while the material is unpacked.
      const [program, material, ...pictures] = await Promise.all([
        this.program("mesh.vert", shader, code),
        pass.material === undefined
          ? undefined
          : this.material(this.manifest.materials[pass.material]),
        ...images,
      ]);
      /** @type {[number, Texture][]} */
      const textures = pictures.map((texture, i) => [units.images + i, texture]);
      if (shader === "plain.frag") textures.push([units.plain_albedo_table, await this.albedos()]);
      return {
        program,
        values: new Float32Array(pass.values),
        textures: textures.concat(material ?? []),
      };
    });
  }

  /** @param {number} index */
  mesh(index) {
    const { gl } = this;
    const mesh = this.manifest.meshes[index];
    return this.once(mesh, async () => {
      const { vertices, indices, ground } = await this.content.mesh(index);
      const array = gl.createVertexArray();
      gl.bindVertexArray(array);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
      attributeSizes.reduce((offset, size, location) => {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribPointer(location, size, gl.FLOAT, false, 4 * vertexFloats, 4 * offset);
        return offset + size;
      }, 0);
      const side = mesh.ground?.side ?? 1;
      const groundMap = new Texture(gl, gl.RGBA8, [side, side, ground_layers], gl.LINEAR);
      groundMap.fill(gl.RGBA, gl.UNSIGNED_BYTE, ground ?? new Uint8Array(4 * ground_layers));
      return { array, groundMap, groundDirections: mesh.ground?.directions ?? [] };
    });
  }

  environment() {
    const { gl } = this;
    return this.once("environment", async () => {
      const { width, height, values, places } = await this.content.environment();
      const texture = new Texture(gl, gl.RGB16F, [width, height], gl.LINEAR);
      return { texture: texture.fill(gl.RGB, gl.FLOAT, values), places };
    });
  }

  /** @param {PageLook} look */
  async look(look) {
    const [draws, mesh, environment, backdrop, average, display] = await Promise.all([
      Promise.all(
        look.draws.map(async (draw) => {
          const [depth, ...layers] = await Promise.all(
            [draw.depth, ...draw.layers].map((i) => this.pass(i)),
          );
          return { ...draw, depth, layers };
        }),
      ),
      this.mesh(look.mesh),
      this.environment(),
      this.program("screen.vert", "backdrop.frag"),
      this.program("screen.vert", "average.frag"),
      this.program("screen.vert", "display.frag"),
    ]);
    return { draws, mesh, environment, backdrop, average, display };
  }
}
