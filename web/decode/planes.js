// Planes of 16-bit numbers, as material/container/planes.cpp packs them, and the levels of a tile.
import { ByteReader, yieldToBrowser, unfold } from "./bytes.js";
import { decompress } from "./zstd.js";

/** The radix of the errors, where one, two, three or four share a byte. */
const groupingRadices = [256, 16, 6, 4];

/**
 * @param {ByteReader} outer
 * @param {number} width
 * @param {Int16Array} plane which it fills
 */
function unpackPlane(outer, width, plane) {
  const from = new ByteReader(outer.take(outer.count()));
  const [byLeft, byAbove, byAboveLeft, byAboveRight] = new Int8Array(from.take(4));
  const perByte = from.unsigned(1) + 1;
  const radix = groupingRadices[perByte - 1];
  const raw = decompress(from.rest());

  let exception = Math.ceil(plane.length / perByte);
  for (let i = 0, at = 0; i < plane.length; ++at) {
    for (let k = 0, digits = raw[at]; k < perByte && i < plane.length; ++k) {
      const digit = digits % radix;
      digits = (digits / radix) | 0;
      plane[i++] = unfold(digit < radix - 1 ? digit : raw[exception++] | (raw[exception++] << 8));
    }
  }
  for (let row = 0; row < plane.length; row += width) {
    for (let i = row, left = 0, aboveLeft = 0; i < row + width; ++i) {
      const above = row > 0 ? plane[i - width] : 0;
      const aboveRight = row > 0 && i + 1 < row + width ? plane[i - width + 1] : 0;
      const fromAbove = byAbove * above + byAboveLeft * aboveLeft + byAboveRight * aboveRight;
      plane[i] += (byLeft * left + fromAbove + 32) >> 6;
      left = plane[i];
      aboveLeft = above;
    }
  }
}

/**
 * `count` planes, end to end.
 * @param {ByteReader} from
 * @param {number} count
 * @param {number} width
 * @param {number} height
 * @param {number} stack how many numbers were packed together
 */
export async function readPlanes(from, count, width, height, stack = width * height) {
  const planes = new Int16Array(count * width * height);
  for (let first = 0; first < planes.length; first += stack) {
    unpackPlane(from, width, planes.subarray(first, first + stack));
    await yieldToBrowser();
  }
  return planes;
}

/**
 * The same, where small planes were stacked to at least 4,096 numbers.
 * @param {ByteReader} from
 * @param {number} count
 * @param {number} width
 * @param {number} height
 */
export function readStacked(from, count, width, height) {
  const size = width * height;
  return readPlanes(from, count, width, height, Math.ceil(4096 / size) * size);
}

/**
 * @typedef {object} Level
 * @property {number} width
 * @property {number} height
 * @property {number} texels
 * @property {number} first its first texel among those of all levels
 * @property {(x: number, y: number) => number} coverage of the finest texels
 */

/**
 * The levels of detail of a tile, finest first, as material/levels.h has them.
 * @param {number} fullWidth
 * @param {number} fullHeight
 */
export function tileLevels(fullWidth, fullHeight) {
  /** @type {Level[]} */
  const levels = [];
  for (let first = 0, side = 1; ; side *= 2) {
    const [width, height] = [Math.ceil(fullWidth / side), Math.ceil(fullHeight / side)];
    const coverage = (/** @type {number} */ x, /** @type {number} */ y) =>
      Math.min(fullWidth - x * side, side) * Math.min(fullHeight - y * side, side);
    levels.push({ width, height, texels: width * height, first, coverage });
    first += width * height;
    if (width * height === 1) return levels;
  }
}
