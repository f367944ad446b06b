// The maps of a RELF chunk become the tables of material/relief/relief_tables.h.
import { gain_bits, square_nodes, unit_gain_root } from "shader-layout";
import { yieldToBrowser } from "./bytes.js";
import { readPlanes } from "./planes.js";

/** @import { ByteReader } from "./bytes.js" */
/** @import { Level } from "./planes.js" */

/** @param {number} x */
const fromRoot = (x) => Math.max(x, 0) ** 2;
/** @param {number} x */
export const fromLogarithm = (x) => 2 ** x;

/**
 * A step, and planes in which red and blue are their differences from green.
 * @param {ByteReader} from
 * @param {{width: number, height: number}} size
 * @param {number} channels
 * @param {(x: number) => number} curve
 * @returns {Promise<Float32Array[]>} one for each channel
 */
export async function readMap(from, { width, height }, channels, curve = (x) => x) {
  const [step] = from.floats(1);
  const planes = await readPlanes(from, channels, width, height);
  const size = width * height;
  return Array.from({ length: channels }, (_, c) =>
    new Float32Array(size).map((_, i) =>
      curve((planes[c * size + i] + (channels === 3 && c !== 1 ? planes[size + i] : 0)) * step),
    ),
  );
}

/**
 * The means of a map for each texel of each level.
 * @param {Float32Array} map
 * @param {Level[]} levels
 */
function levelMeans(map, levels) {
  const means = new Float32Array(levels[levels.length - 1].first + 1);
  means.set(map);
  levels.slice(1).forEach((coarse, k) => {
    const fine = levels[k];
    for (let y = 0, i = fine.first; y < fine.height; ++y) {
      for (let x = 0; x < fine.width; ++x, ++i) {
        const share = fine.coverage(x, y) / coarse.coverage(x >> 1, y >> 1);
        means[coarse.first + (y >> 1) * coarse.width + (x >> 1)] += share * means[i];
      }
    }
  });
  return means;
}

/** @param {Float32Array} values */
function maxOf(values) {
  return values.reduce((a, b) => Math.max(a, b));
}

/**
 * @param {Float32Array} heights in tile widths
 * @param {Level[]} levels
 */
function packHeights(heights, levels) {
  const means = levelMeans(
    heights.map((height) => height * levels[0].width),
    levels,
  );
  const quads = new Uint32Array(means.length);
  for (const { width, height, texels, first } of levels) {
    const level = means.subarray(first, first + texels);
    const lowest = level.reduce((a, b) => Math.min(a, b));
    const range = Math.max(maxOf(level) - lowest, 1e-4);
    const bytes = level.map((value) => Math.round(((value - lowest) / range) * 255));
    for (let y = 0; y < height; ++y) {
      const [upper, lower] = [y * width, ((y + 1) % height) * width];
      for (let x = 0; x < width; ++x) {
        const next = (x + 1) % width;
        quads[first + upper + x] =
          bytes[upper + x] |
          (bytes[upper + next] << 8) |
          (bytes[lower + x] << 16) |
          (bytes[lower + next] << 24);
      }
    }
  }
  return quads;
}

/**
 * Fills the normals and the roughness, which grows where the normals of a coarse texel differ.
 * @param {Float32Array[]} maps the normals' two stereographic coordinates, and the roughness
 * @param {Level[]} levels
 * @param {Uint32Array} texels
 */
function packNormalsAndRoughness([us, vs, roughness], levels, texels) {
  const ups = us.map((u, i) => Math.max(1 - u * u - vs[i] * vs[i], 0.01) / 2);
  const lengths = ups.map((up, i) => Math.sqrt(us[i] ** 2 + vs[i] ** 2 + up ** 2));
  const [xs, ys, zs] = [us, vs, ups].map((map) =>
    levelMeans(
      map.map((value, i) => value / lengths[i]),
      levels,
    ),
  );
  levelMeans(
    roughness.map((value) => Math.max(value, 0.03) ** 2),
    levels,
  ).forEach((square, i) => {
    const length = Math.sqrt(xs[i] ** 2 + ys[i] ** 2 + zs[i] ** 2);
    const spread = (2 * Math.max(1 - length, 0)) / Math.max(length, 0.1);
    texels[4 * i] =
      Math.round((xs[i] / length + 1) * 32767) | (Math.round((ys[i] / length + 1) * 32767) << 16);
    texels[4 * i + 3] |=
      Math.round(Math.sqrt(Math.min(Math.sqrt(square + spread), 0.8)) * 255) << 24;
  });
}

/**
 * @param {ByteReader[]} maps heights, the normals' two, three colours, and the roughness
 * @param {Level[]} levels
 */
export async function decodeRelief(maps, levels) {
  const [heights] = await readMap(maps[0], levels[0], 1);
  const grids = packHeights(heights, levels);
  const texels = new Uint32Array(4 * grids.length);
  for (const [word, bits] of [
    [1, 10],
    [2, 10],
    [3, 8],
  ]) {
    const colors = await readMap(maps[2 + word], levels[0], 3, fromRoot);
    const peak = Math.max(...colors.map(maxOf), 1e-12);
    for (const [c, map] of colors.entries()) {
      levelMeans(map, levels).forEach((mean, i) => {
        const root = Math.sqrt(Math.min(mean / peak, 1));
        texels[4 * i + word] |= Math.round(root * ((1 << bits) - 1)) << (c * bits);
      });
      await yieldToBrowser();
    }
  }
  const [us] = await readMap(maps[1], levels[0], 1);
  const [vs] = await readMap(maps[2], levels[0], 1);
  const [roughness] = await readMap(maps[6], levels[0], 1, fromLogarithm);
  packNormalsAndRoughness([us, vs, roughness], levels, texels);
  return { texels, grids };
}

/**
 * ReliefMaterial::gains(): the product of some tables, in each of which a level is stored as its
 * ratio to the one before.
 * @param {ByteReader[]} tables
 * @param {number} levelCount
 */
export async function decodeGains(tables, levelCount) {
  const size = { width: square_nodes, height: square_nodes };
  const pairs = square_nodes ** 2;
  const roots = new Float32Array(3 * pairs).fill(unit_gain_root);
  const words = new Uint32Array(levelCount * pairs);
  for (let level = 0; level < levelCount; ++level) {
    for (const from of tables) {
      const colors = await readMap(from, size, 3, (x) => 2 ** (x / 2));
      colors.forEach((ratios, c) => ratios.forEach((ratio, i) => (roots[3 * i + c] *= ratio)));
    }
    roots.forEach((root, i) => {
      words[level * pairs + Math.floor(i / 3)] |=
        Math.min(Math.round(root), (1 << gain_bits) - 1) << (gain_bits * (i % 3));
    });
  }
  return words;
}
