// A FACT chunk becomes the coefficients in a table of texels, and the table of pairs.
// material/factors/ has the other side.
import { breathe } from "./bytes.js";
import { readStacked } from "./planes.js";

/** @import { ByteReader } from "./bytes.js" */
/** @import { Level } from "./planes.js" */

/** How many blocks are turned at a time: few enough for their numbers to stay in the cache. */
const blockRun = 512;

/**
 * Gram-Schmidt. The rounding of the stored rows costs next to nothing after it.
 * @param {Int16Array} stored
 * @param {number} length of a row
 */
function orthonormalRows(stored, length) {
  /** @type {Float64Array[]} */
  const rows = [];
  for (let first = 0; first < stored.length; first += length) {
    const row = Float64Array.from(stored.subarray(first, first + length));
    for (const earlier of rows) {
      let shared = 0;
      for (let k = 0; k < length; ++k) shared += row[k] * earlier[k];
      for (let k = 0; k < length; ++k) row[k] -= shared * earlier[k];
    }
    const norm = Math.hypot(...row);
    rows.push(row.map((value) => (norm > 1e-6 ? value / norm : 0)));
  }
  return rows;
}

/**
 * What a level adds to the next coarser one.
 * @param {ByteReader} from
 * @param {Level} blocks the coarser level
 * @param {number} count of components
 */
async function readBand(from, blocks, count) {
  const rotated = from.count();
  const gains = from.take(count);
  const steps = from.floats(rotated > 0 ? rotated : count);
  const rows = orthonormalRows(await readStacked(from, rotated, count, 1), count);
  const values = await readStacked(from, 4 * steps.length, blocks.width, blocks.height);
  /** [mean, across, down, diagonal][block][component] */
  const parts = new Float32Array(4 * blocks.texels * count);
  for (let part = 0; part < 4; ++part) {
    for (let first = 0; first < blocks.texels; first += blockRun) {
      const end = Math.min(first + blockRun, blocks.texels);
      const to = parts.subarray((part * blocks.texels + first) * count);
      steps.forEach((step, j) => {
        const start = (part * steps.length + j) * blocks.texels;
        addComponent(values.subarray(start + first, start + end), step, rows[j] ?? j, count, to);
      });
      await breathe();
    }
  }
  return { gains, parts };
}

/**
 * @param {Int16Array} values of one of a band's components, for some blocks
 * @param {number} step
 * @param {Float64Array | number} row of the band's rotation, or the component that it is
 * @param {number} count
 * @param {Float32Array} sums [block][component]
 */
function addComponent(values, step, row, count, sums) {
  for (let i = 0, at = 0; i < values.length; ++i, at += count) {
    if (values[i] === 0) continue;
    const value = values[i] * step;
    if (typeof row === "number") sums[at + row] = value;
    else for (let k = 0; k < count; ++k) sums[at + k] += value * row[k];
  }
}

/**
 * Predicts each 2 x 2 block from its parents, adds the band, and undoes the Haar transform.
 * @param {Float32Array} coarse [texel][component]
 * @param {{gains: Uint8Array, parts: Float32Array}} band
 * @param {Level} blocks
 * @param {Level} level
 */
async function addBand(coarse, { gains, parts }, blocks, level) {
  const count = gains.length;
  const fine = new Float32Array(level.texels * count);
  const part = blocks.texels * count;
  const addRow = (/** @type {number} */ y) => {
    const above = y > 0 ? -blocks.width * count : 0;
    const below = y + 1 < blocks.height ? blocks.width * count : 0;
    const lower = 2 * y + 1 < level.height ? level.width * count : 0;
    for (let x = 0; x < blocks.width; ++x) {
      const before = x > 0 ? -count : 0;
      const after = x + 1 < blocks.width ? count : 0;
      const right = 2 * x + 1 < level.width ? count : 0;
      let at = (y * blocks.width + x) * count;
      let to = 2 * (y * level.width + x) * count;
      for (let k = 0; k < count; ++k, ++at, ++to) {
        const gain = gains[k] / 256;
        const mean = 2 * coarse[at] + parts[at];
        const across = gain * (coarse[at + after] - coarse[at + before]) + parts[part + at];
        const down = gain * (coarse[at + below] - coarse[at + above]) + parts[2 * part + at];
        const diagonal = parts[3 * part + at];
        // Past an edge, later stores replace earlier ones.
        fine[to + lower + right] = (mean + across + down + diagonal) / 2;
        fine[to + lower] = (mean - across + down - diagonal) / 2;
        fine[to + right] = (mean + across - down - diagonal) / 2;
        fine[to] = (mean - across - down + diagonal) / 2;
      }
    }
  };
  for (let y = 0; y < blocks.height; ++y) {
    addRow(y);
    await breathe();
  }
  return fine;
}

/**
 * @param {Float32Array} coefficients [texel][component]
 * @param {PackedChannel} channel
 * @param {Int8Array} rows of the level
 * @param {number} rowBytes
 */
function storeCoefficients(coefficients, { slots, steps, biases }, rows, rowBytes) {
  for (let i = 0, row = 0; i < coefficients.length; row += rowBytes) {
    for (let k = 0; k < slots.length; ++k, ++i) {
      rows[row + slots[k]] = Math.floor(coefficients[i] / steps[k] - biases[k] + 0.5);
    }
  }
}

/**
 * Fills the coefficients of `texels`, and returns the pairs.
 * @param {ByteReader} from
 * @param {Level[]} levels
 * @param {PackedFactors} factors
 * @param {Uint8Array} texels
 */
export async function decodeFactors(from, levels, factors, texels) {
  const { lights, views, slots, unit } = factors;
  const pairs = new Int16Array(lights * views * slots);
  from.take(4 * (9 + 3)); // the colour axes and the counts
  for (const channel of factors.channels) {
    const count = channel.slots.length;
    if (count === 0) continue;
    from.take(2 * count); // the ranks
    const basisSteps = from.floats(count);
    const bases = await readStacked(from, count, lights, views);
    channel.slots.forEach((slot, k) => {
      const scale = (basisSteps[k] * channel.steps[k]) / unit;
      for (let pair = 0; pair < lights * views; ++pair) {
        pairs[pair * slots + slot] = Math.round(bases[k * lights * views + pair] * scale);
      }
    });
    let coefficients = from.floats(count);
    for (let level = levels.length - 1; level >= 0; --level) {
      const blocks = levels[level + 1];
      if (blocks) {
        const band = await readBand(from, blocks, count);
        coefficients = await addBand(coefficients, band, blocks, levels[level]);
      }
      const [first, length] = factors.rows[level];
      storeCoefficients(coefficients, channel, new Int8Array(texels.buffer, 16 * first), 16 * length);
    }
  }
  return pairs;
}
