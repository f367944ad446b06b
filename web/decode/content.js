// Turns what the page carries into arrays that WebGL takes. They are kept, so that a lost context
// costs only a new upload.
import { ByteReader, yieldToBrowser, decodeBase85, unfold } from "./bytes.js";
import { decodeFactors } from "./factors.js";
import { decodeMixture } from "./mixture.js";
import { readPlanes, tileLevels } from "./planes.js";
import { decodeGains, decodeRelief, fromLogarithm, readMap } from "./relief.js";
import { decompress } from "./zstd.js";

/** Position, normal, tangent and handedness, both UVs, colour, and baked occlusion. */
export const attributeSizes = [3, 3, 4, 4, 3, 4, 1];
export const vertexFloats = attributeSizes.reduce((a, b) => a + b);

/**
 * Differences of integers, folded, with each of their four bytes in a run of its own. One more byte
 * says how many times differences were taken.
 * @param {Uint8Array} packed
 */
function decodeIntegers(packed) {
  const bytes = decompress(packed);
  const count = bytes.length >> 2;
  const values = new Int32Array(count);
  for (let i = 0; i < count; ++i) {
    const high = (bytes[2 * count + i] << 16) | (bytes[3 * count + i] << 24);
    values[i] = unfold(bytes[i] | (bytes[count + i] << 8) | high);
  }
  for (let order = bytes[4 * count]; order > 0; --order) {
    for (let i = 1; i < count; ++i) values[i] += values[i - 1];
  }
  return values;
}

export class Content {
  /** @param {string} text of the page's data block */
  constructor(text) {
    const from = new ByteReader(decodeBase85(text));
    this.blobs = Array.from({ length: from.count() }, () => from.take(from.count()));
    const json = new TextDecoder().decode(decompress(this.blobs[this.blobs.length - 1]));
    /** @type {Manifest} */
    this.manifest = JSON.parse(json);
    /** @type {Map<string, Promise<any>>} */
    this.known = new Map();
  }

  /**
   * @template T
   * @param {string} key
   * @param {() => Promise<T>} make
   * @returns {Promise<T>}
   */
  once(key, make) {
    const made = this.known.get(key) ?? make();
    this.known.set(key, made);
    return made;
  }

  /** @param {number} blob */
  reader(blob) {
    return new ByteReader(this.blobs[blob]);
  }

  /** @param {number} blob */
  unpacked(blob) {
    return decompress(this.blobs[blob]);
  }

  /**
   * @param {number} index
   * @returns {Promise<{texels: ArrayBufferView, grids: ArrayBufferView, pairs?: ArrayBufferView}>}
   */
  tables(index) {
    return this.once(`tables ${index}`, async () => {
      const { width, height, maps, factors } = this.manifest.tables[index];
      const levels = tileLevels(width, height);
      if (!factors)
        return decodeRelief(
          (maps ?? []).map((blob) => this.reader(blob)),
          levels,
        );
      const texels = new Uint8Array(16 * factors.quads);
      const pairs = await decodeFactors(this.reader(factors.blob), levels, factors, texels);
      if (factors.lobes !== undefined) {
        await decodeMixture(this.reader(factors.lobes), levels, factors, texels);
      }
      return { texels, pairs, grids: this.unpacked(factors.grids) };
    });
  }

  /**
   * A relief's gains follow its gloss, and so belong to the material and not to its tables.
   * @param {PageMaterial} material
   */
  async pairs({ tables, gains }) {
    const { width, height } = this.manifest.tables[tables];
    const levelCount = tileLevels(width, height).length;
    const { pairs } = await this.tables(tables);
    const readers = (gains ?? []).map((blob) => this.reader(blob));
    return pairs ?? this.once(`gains ${gains}`, () => decodeGains(readers, levelCount));
  }

  /** @param {number} index */
  mesh(index) {
    return this.once(`mesh ${index}`, async () => {
      const { count, columns, corners, ground } = this.manifest.meshes[index];
      const vertices = new Float32Array(count * vertexFloats);
      for (const [c, { blob, step }] of columns.entries()) {
        decodeIntegers(this.blobs[blob]).forEach((value, i) => {
          vertices[i * vertexFloats + c] = value * step;
        });
        await yieldToBrowser();
      }
      const indices = new Uint32Array(decodeIntegers(this.blobs[corners]).buffer);
      return { vertices, indices, ground: ground && (await this.ground(ground)) };
    });
  }

  /**
   * Layers of four bytes a texel, with a direction in each byte.
   * @param {PageGround} ground
   */
  async ground({ blob, side, directions, levels }) {
    const planes = await readPlanes(this.reader(blob), directions.length, side, side);
    const size = side * side;
    const bytes = new Uint8Array(planes.length);
    planes.forEach((value, i) => {
      const direction = Math.floor(i / size);
      bytes[4 * ((direction >> 2) * size + (i % size)) + (direction & 3)] = (255 * value) / levels;
    });
    return bytes;
  }

  /**
   * The environment's maps, one below the other. Each has a border of one texel, so that filtering
   * goes round it and stays out of its neighbours. `places` has their sizes and first rows.
   */
  environment() {
    return this.once("environment", async () => {
      const maps = this.manifest.environment.maps;
      const width = Math.max(0, ...maps.map((map) => map.width)) + 2;
      const height = maps.reduce((sum, map) => sum + map.height + 2, 1);
      const values = new Float32Array(3 * width * height);
      const places = [];
      let top = 0;
      for (const map of maps) {
        const colors = await readMap(this.reader(map.blob), map, 3, fromLogarithm);
        for (let y = -1; y <= map.height; ++y) {
          const row = Math.min(Math.max(y, 0), map.height - 1) * map.width;
          for (let x = -1, at = 3 * width * (top + y + 1); x <= map.width; ++x) {
            for (const color of colors) values[at++] = color[row + ((x + map.width) % map.width)];
          }
        }
        places.push([map.width, map.height, top + 1]);
        top += map.height + 2;
      }
      return { width, height, values, places };
    });
  }

  /** @param {number} blob a JPEG or PNG file */
  bitmap(blob) {
    const file = new Blob([this.blobs[blob].slice()]);
    return createImageBitmap(file, { premultiplyAlpha: "none", colorSpaceConversion: "none" });
  }
}
