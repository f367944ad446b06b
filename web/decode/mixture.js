// A LOBE chunk becomes the records in a table of texels, which shaders/measured/layout.glsl
// describes. material/spmm/ writes the chunk.
import {
  full_code,
  record_basis_byte,
  record_cluster_byte,
  record_count_byte,
  record_list_byte,
} from "shader-layout";
import { yieldToBrowser } from "./bytes.js";
import { readPlanes, readStacked } from "./planes.js";

/** @import { ByteReader } from "./bytes.js" */
/** @import { Level } from "./planes.js" */

const codeValues = Float32Array.from({ length: 256 }, (_, code) => (code / full_code) ** 2);

/** @param {number} value */
function codeOf(value) {
  return Math.round(Math.sqrt(Math.min(value, 1)) * full_code);
}

/** The records of all levels. */
class MixtureRecords {
  /**
   * @param {Level[]} levels
   * @param {PackedFactors} factors
   * @param {Uint8Array} bytes the table of texels
   * @param {{glossy: number, scale: number}[]} lobes
   */
  constructor(levels, factors, bytes, lobes) {
    this.levels = levels;
    this.factors = factors;
    this.bytes = bytes;
    this.lobes = lobes;
    this.weights = new Float32Array(lobes.length);
    /** The diffuse and the gloss colour, each followed by how much its lobes weigh. */
    this.colors = new Float32Array(8);
  }

  /**
   * @param {number} level
   * @param {number} texel
   */
  at(level, texel) {
    const [first, length] = this.factors.rows[level];
    return 16 * (first + texel * length) + this.factors.slots;
  }

  /**
   * @param {number} record
   * @param {number} slot
   * @param {number} code
   */
  addLobe(record, slot, code) {
    if (code === 0) return;
    const entry = record + record_list_byte + 2 * this.bytes[record + record_count_byte]++;
    this.bytes[entry] = slot;
    this.bytes[entry + 1] = code;
  }

  /**
   * Weights average as they are. A colour counts by how much its lobes weigh.
   * @param {number} child
   * @param {number} share
   */
  addChild(child, share) {
    const { bytes, colors } = this;
    for (
      let n = 0, entry = child + record_list_byte;
      n < bytes[child + record_count_byte];
      ++n, entry += 2
    ) {
      const weight = share * codeValues[bytes[entry + 1]];
      const { glossy, scale } = this.lobes[bytes[entry]];
      this.weights[bytes[entry]] += weight;
      for (let c = 4 * glossy; c < 4 * glossy + 3; ++c) {
        colors[c] += weight * scale * codeValues[bytes[child + c]];
      }
      colors[4 * glossy + 3] += weight * scale;
    }
  }

  /**
   * @param {number} level
   * @param {number} x
   * @param {number} y
   */
  averageChildren(level, x, y) {
    const [finer, own] = [this.levels[level - 1], this.levels[level]];
    this.weights.fill(0);
    this.colors.fill(0);
    for (let cy = 2 * y; cy < Math.min(2 * y + 2, finer.height); ++cy) {
      for (let cx = 2 * x; cx < Math.min(2 * x + 2, finer.width); ++cx) {
        const share = finer.coverage(cx, cy) / own.coverage(x, y);
        this.addChild(this.at(level - 1, cy * finer.width + cx), share);
      }
    }
    const record = this.at(level, y * own.width + x);
    const first = this.at(level - 1, 2 * (y * finer.width + x));
    for (let c = 0; c < 8; ++c) {
      this.bytes[record + c] =
        c === record_cluster_byte || c === record_basis_byte
          ? this.bytes[first + c]
          : codeOf(this.colors[c] / (this.colors[c | 3] + 1e-20));
    }
    // Rounding can keep a faint lobe that the exporter dropped, and for which it left no room.
    const room = (16 * this.factors.rows[level][1] - this.factors.slots - record_list_byte) / 2;
    for (let slot = 0; slot < this.weights.length; ++slot) {
      if (this.weights[slot] === 0 || this.bytes[record + record_count_byte] === room) continue;
      this.addLobe(record, slot, codeOf(this.weights[slot]));
    }
  }
}

/**
 * @param {ByteReader} from
 * @param {Level[]} levels
 * @param {PackedFactors} factors
 * @param {Uint8Array} texels whose records it fills
 */
export async function decodeMixture(from, levels, factors, texels) {
  const lobes = Array.from({ length: from.count() }, () => ({
    glossy: from.take(2)[1] === 0 ? 0 : 1,
    scale: from.floats(13)[0], // its frame and shape are in the parameters
  }));
  const basisOfCluster = from.take(from.count());
  const size = levels[0].texels;
  const maps = await readPlanes(from, 8, levels[0].width, levels[0].height);
  const counts = maps.subarray(7 * size);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const gaps = await readStacked(from, total, 1, 1);
  const codes = await readStacked(from, total, 1, 1);

  const records = new MixtureRecords(levels, factors, texels, lobes);
  for (let i = 0, at = 0; i < size; ++i) {
    const record = records.at(0, i);
    for (let m = 0; m < 6; ++m) texels[record + (m < 3 ? m : m + 1)] = 4 * maps[m * size + i];
    texels[record + record_cluster_byte] = maps[6 * size + i];
    texels[record + record_basis_byte] = basisOfCluster[maps[6 * size + i]];
    for (let n = 0, slot = -1; n < counts[i]; ++n, ++at) {
      slot += 1 + gaps[at];
      records.addLobe(record, slot, 4 * codes[at]);
    }
  }
  for (let level = 1; level < levels.length; ++level) {
    for (let y = 0; y < levels[level].height; ++y) {
      for (let x = 0; x < levels[level].width; ++x) records.averageChildren(level, x, y);
      await yieldToBrowser();
    }
  }
}
