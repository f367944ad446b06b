// A FACT chunk becomes the coefficients in a table of texels, and the table of pairs.
// material/factors/ writes the chunk.
import { yieldToBrowser } from "./bytes.js";
import { readStacked } from "./planes.js";

/** @import { ByteReader } from "./bytes.js" */
/** @import { Level } from "./planes.js" */

/** How many blocks are rotated at a time: few enough for their numbers to stay in the cache. */
const blockRun = 64;

/**
 * Gram-Schmidt. The rounding of the stored rows costs next to nothing after it.
 * @param {Int16Array} stored
 * @param {number} length of a row
 */
function orthonormalRows(stored, length) {
  const rows = Float64Array.from(stored);
  for (let row = 0; row < rows.length; row += length) {
    for (let other = 0; other <= row; other += length) {
      let shared = 0;
      for (let k = 0; k < length; ++k) shared += rows[row + k] * rows[other + k];
      // Against itself, a row loses all but a length of 1.
      if (other === row) shared = shared > 1e-12 ? 1 - 1 / Math.sqrt(shared) : 1;
      for (let k = 0; k < length; ++k) rows[row + k] -= shared * rows[other + k];
    }
  }
  return rows;
}

/**
 * Rotates one block's numbers back into the channel's components. Most of the time of loading goes
 * here, so it skips zeros, and takes the rest four at a time.
 * @param {Float32Array} numbers
 * @param {Float64Array} rows
 * @param {Int32Array} used scratch, for the numbers that are not zero
 * @param {Float32Array} sums
 */
function rotateBack(numbers, rows, used, sums) {
  const count = sums.length;
  let total = 0;
  for (let j = 0; j < numbers.length; ++j) if (numbers[j] !== 0) used[total++] = j;
  let n = 0;
  for (; n + 4 <= total; n += 4) {
    const a = numbers[used[n]],
      b = numbers[used[n + 1]],
      c = numbers[used[n + 2]],
      d = numbers[used[n + 3]];
    let p = used[n] * count,
      q = used[n + 1] * count,
      r = used[n + 2] * count,
      s = used[n + 3] * count;
    for (let k = 0; k < count; ++k)
      sums[k] += a * rows[p++] + b * rows[q++] + c * rows[r++] + d * rows[s++];
  }
  for (; n < total; ++n) {
    const a = numbers[used[n]];
    for (let k = 0, p = used[n] * count; k < count; ++k) sums[k] += a * rows[p++];
  }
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
  const run = Array.from({ length: blockRun }, () => new Float32Array(steps.length));
  const used = new Int32Array(steps.length);

  /** @type {(part: number, first: number, length: number) => void} */
  const fillRun = (part, first, length) => {
    for (let j = 0; j < steps.length; ++j) {
      const start = (part * steps.length + j) * blocks.texels + first;
      for (let i = 0; i < length; ++i) run[i][j] = values[start + i] * steps[j];
    }
    for (let i = 0, at = (part * blocks.texels + first) * count; i < length; ++i, at += count) {
      if (rotated > 0) rotateBack(run[i], rows, used, parts.subarray(at, at + count));
      else parts.set(run[i], at);
    }
  };
  for (let part = 0; part < 4; ++part) {
    for (let first = 0; first < blocks.texels; first += blockRun) {
      fillRun(part, first, Math.min(blockRun, blocks.texels - first));
      await yieldToBrowser();
    }
  }
  return { gains, parts };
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
    await yieldToBrowser();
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
      storeCoefficients(
        coefficients,
        channel,
        new Int8Array(texels.buffer, 16 * first),
        16 * length,
      );
    }
  }
  return pairs;
}
