// Zstandard frames (RFC 8878) that state their size and use no dictionary. With this, the page
// carries a material's chunks as its file has them. Browsers do not all offer the format.
import { ByteReader } from "./bytes.js";
import { BackwardBits, HuffmanCode, StateCode } from "./entropy.js";

/**
 * @param {number} count
 * @param {number} value
 * @returns {number[]}
 */
function repeated(count, value) {
  return new Array(count).fill(value);
}

/**
 * Each code stands for a range of lengths, in which some extra bits choose.
 * @param {number} first
 * @param {number[]} extraBits
 */
function lengthReader(first, extraBits) {
  const starts = [first];
  extraBits.forEach((count, code) => starts.push(starts[code] + (1 << count)));
  return (/** @type {number} */ code, /** @type {BackwardBits} */ bits) =>
    starts[code] + bits.read(extraBits[code]);
}

const longExtraBits = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const literalExtraBits = [1, 1, 1, 1, 2, 2, 3, 3, 4, 6, ...longExtraBits];
const matchExtraBits = [1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...longExtraBits];
const readLiteralLength = lengthReader(0, [...repeated(16, 0), ...literalExtraBits]);
const readMatchLength = lengthReader(3, [...repeated(32, 0), ...matchExtraBits]);

const commonLiteralShares = [4, 3, ...repeated(11, 2), 1, 1, 1, ...repeated(9, 2), 3, 2];
/** Of literal lengths, offsets and match lengths. */
const predefinedCodes = [
  new StateCode(6, [...commonLiteralShares, ...repeated(5, 1), ...repeated(4, -1)]),
  new StateCode(5, [...repeated(6, 1), 2, 2, 2, ...repeated(15, 1), ...repeated(5, -1)]),
  new StateCode(6, [1, 4, 3, ...repeated(6, 2), ...repeated(37, 1), ...repeated(7, -1)]),
];

/** What the blocks of a frame hand on to one another. */
class ZstdFrame {
  /** @param {number} size */
  constructor(size) {
    this.bytes = new Uint8Array(size);
    this.filled = 0;
    this.offsets = [1, 4, 8];
    this.codes = [...predefinedCodes];
    /** @type {HuffmanCode | undefined} */
    this.huffman = undefined;
  }

  /** @param {Uint8Array} bytes */
  append(bytes) {
    this.bytes.set(bytes, this.filled);
    this.filled += bytes.length;
  }

  /** @param {ByteReader} block */
  readLiterals(block) {
    const kind = block.bytes[0] & 3;
    const format = (block.bytes[0] >> 2) & 3;
    if (kind < 2) {
      const size = format & 1 ? block.unsigned(format === 1 ? 2 : 3) >> 4 : block.unsigned(1) >> 3;
      return kind === 0 ? block.take(size) : new Uint8Array(size).fill(block.unsigned(1));
    }
    const range = 2 ** [10, 10, 14, 18][format];
    const sizes = Math.floor(block.unsigned([3, 3, 4, 5][format]) / 16);
    const literals = new Uint8Array(sizes % range);
    const from = new ByteReader(block.take(Math.floor(sizes / range)));
    if (kind === 2 || !this.huffman) this.huffman = new HuffmanCode(from);
    const lengths = format === 0 ? [] : [from.unsigned(2), from.unsigned(2), from.unsigned(2)];
    const streams = [...lengths.map((length) => from.take(length)), from.rest()];
    const share = Math.ceil(literals.length / streams.length);
    for (const [i, stream] of streams.entries()) {
      this.huffman.decode(stream, literals.subarray(i * share, (i + 1) * share));
    }
    return literals;
  }

  /** @param {ByteReader} block */
  readCodes(block) {
    const modes = block.unsigned(1);
    this.codes = this.codes.map((previous, i) => {
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode === 1) return new StateCode(0, [...repeated(block.unsigned(1), 0), 1]);
      return mode === 0 ? predefinedCodes[i] : mode === 2 ? StateCode.read(block) : previous;
    });
  }

  /**
   * The first three values name recent offsets.
   * @param {number} value
   * @param {boolean} hasLiterals
   */
  resolveOffset(value, hasLiterals) {
    const recent = value > 3 ? 4 : hasLiterals ? value - 1 : value;
    const offsets = this.offsets;
    const offset = recent < 3 ? offsets[recent] : recent === 3 ? offsets[0] - 1 : value - 3;
    offsets.copyWithin(1, 0, Math.min(recent, 2));
    offsets[0] = offset;
    return offset;
  }

  /** @param {ByteReader} block */
  readCompressed(block) {
    const literals = new ByteReader(this.readLiterals(block));
    let count = block.unsigned(1);
    if (count === 255) count = block.unsigned(2) + 0x7f00;
    else if (count >= 128) count = ((count - 128) << 8) + block.unsigned(1);
    if (count > 0) {
      this.readCodes(block);
      const bits = new BackwardBits(block.rest());
      const [literalCode, offsetCode, matchCode] = this.codes;
      for (const code of this.codes) code.start(bits);
      for (; count > 0; --count) {
        const offsetValue = 2 ** offsetCode.symbol + bits.read(offsetCode.symbol);
        const matchLength = readMatchLength(matchCode.symbol, bits);
        const literalLength = readLiteralLength(literalCode.symbol, bits);
        this.append(literals.take(literalLength));
        const offset = this.resolveOffset(offsetValue, literalLength > 0);
        // Byte by byte, since a match may overlap what it makes.
        for (let n = 0; n < matchLength; ++n, ++this.filled) {
          this.bytes[this.filled] = this.bytes[this.filled - offset];
        }
        for (const code of [literalCode, matchCode, offsetCode]) code.advance(bits);
      }
    }
    this.append(literals.rest());
  }
}

/** @param {Uint8Array} packed one frame */
export function decompress(packed) {
  const from = new ByteReader(packed);
  if (from.count() !== 0xfd2fb528) throw new Error("the page is damaged");
  const descriptor = from.unsigned(1);
  if ((descriptor & 32) === 0) from.take(1); // the window's size
  const sizeBytes = 1 << (descriptor >> 6);
  const frame = new ZstdFrame(from.unsigned(sizeBytes) + (sizeBytes === 2 ? 256 : 0));
  for (let isLast = false; !isLast;) {
    const header = from.unsigned(3);
    const [kind, size] = [(header >> 1) & 3, header >> 3];
    isLast = (header & 1) === 1;
    if (kind === 0) frame.append(from.take(size));
    else if (kind === 1) frame.append(new Uint8Array(size).fill(from.unsigned(1)));
    else frame.readCompressed(new ByteReader(from.take(size)));
  }
  if (frame.filled !== frame.bytes.length) throw new Error("the page is damaged");
  return frame.bytes;
}
