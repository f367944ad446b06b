// The two entropy codes of Zstandard (RFC 8878, section 4).

/** @import { ByteReader } from "./bytes.js" */

/** @param {number} value */
function highestBit(value) {
  return 31 - Math.clz32(value);
}

/**
 * Up to 24 bits, from a bit's position upwards. Those outside the bytes are zero.
 * @param {Uint8Array} bytes
 * @param {number} position
 * @param {number} count
 */
function bitsAt(bytes, position, count) {
  const i = position >> 3;
  let word = 0;
  if (i >= 0 && i + 3 < bytes.length) {
    word = bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
  } else {
    for (let k = Math.max(i, 0); k < Math.min(i + 4, bytes.length); ++k) {
      word |= bytes[k] << (8 * (k - i));
    }
  }
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Bits that are read from the last to the first. `position` ends below 0 if there are too few. */
export class BackwardBits {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.position = 8 * (bytes.length - 1) + highestBit(bytes[bytes.length - 1]);
  }

  /**
   * @param {number} count
   * @returns {number}
   */
  read(count) {
    if (count > 24) return this.read(count - 16) * 65536 + this.read(16);
    this.position -= count;
    return bitsAt(this.bytes, this.position, count);
  }
}

/** A table of finite-state entropy, and the state of its decoder. */
export class StateCode {
  /**
   * @param {number} accuracy the logarithm of the number of states
   * @param {number[]} shares each symbol's number of states, or -1 for less than one
   */
  constructor(accuracy, shares) {
    const size = 1 << accuracy;
    this.accuracy = accuracy;
    this.state = 0;
    this.symbols = new Uint8Array(size);
    let end = size;
    shares.forEach((share, symbol) => {
      if (share < 0) this.symbols[--end] = symbol;
    });
    let place = 0;
    shares.forEach((share, symbol) => {
      for (let n = 0; n < share; ++n) {
        this.symbols[place] = symbol;
        do place = (place + (size >> 1) + (size >> 3) + 3) & (size - 1);
        while (place >= end);
      }
    });
    const next = shares.map(Math.abs);
    this.successors = Uint16Array.from(this.symbols, (symbol) => next[symbol]++);
  }

  /** @param {ByteReader} from */
  static read(from) {
    const accuracy = bitsAt(from.bytes, 8 * from.position, 4) + 5;
    let position = 8 * from.position + 4;
    const shares = [];
    for (let left = 1 << accuracy; left > 0;) {
      // Small values take one bit less.
      const width = highestBit(left + 1) + 1;
      const short = (1 << width) - 2 - left;
      const whole = bitsAt(from.bytes, position, width);
      const low = whole & ((1 << (width - 1)) - 1);
      const share = (low < short ? low : whole > low ? whole - short : whole) - 1;
      position += low < short ? width - 1 : width;
      shares.push(share);
      left -= Math.abs(share);
      for (let zeros = 3; share === 0 && zeros === 3; position += 2) {
        zeros = bitsAt(from.bytes, position, 2);
        for (let n = 0; n < zeros; ++n) shares.push(0);
      }
    }
    from.position = (position + 7) >> 3;
    return new StateCode(accuracy, shares);
  }

  get symbol() {
    return this.symbols[this.state];
  }

  /** @param {BackwardBits} bits */
  start(bits) {
    this.state = bits.read(this.accuracy);
  }

  /** @param {BackwardBits} bits */
  advance(bits) {
    const successor = this.successors[this.state];
    const count = this.accuracy - highestBit(successor);
    this.state = (successor << count) - (1 << this.accuracy) + bits.read(count);
  }
}

/**
 * The weights of all of a Huffman code's symbols but the last.
 * @param {ByteReader} from
 */
function readHuffmanWeights(from) {
  const header = from.unsigned(1);
  if (header >= 128) {
    const pairs = from.take((header - 126) >> 1);
    return Array.from({ length: header - 127 }, (_, i) => (pairs[i >> 1] >> (i & 1 ? 0 : 4)) & 15);
  }
  const end = from.position + header;
  const code = StateCode.read(from);
  const bits = new BackwardBits(from.take(end - from.position));
  // Two states take turns, until the bits run out.
  let waiting = bits.read(code.accuracy);
  code.start(bits);
  const weights = [];
  while (bits.position >= 0 && weights.length < 255) {
    [waiting, code.state] = [code.state, waiting];
    weights.push(code.symbol);
    code.advance(bits);
  }
  return [...weights, code.symbols[waiting]];
}

export class HuffmanCode {
  /** @param {ByteReader} from */
  constructor(from) {
    const weights = readHuffmanWeights(from);
    const sum = weights.reduce((total, weight) => total + ((1 << weight) >> 1), 0);
    this.longest = highestBit(sum) + 1;
    weights.push(highestBit((1 << this.longest) - sum) + 1);
    /** For the next `longest` bits: the symbol, and above it the length of its code. */
    this.entries = new Uint16Array(1 << this.longest);
    for (let weight = 1, place = 0; weight <= this.longest; ++weight) {
      for (let symbol = 0; symbol < weights.length; ++symbol) {
        if (weights[symbol] !== weight) continue;
        const entry = symbol | ((this.longest + 1 - weight) << 8);
        this.entries.fill(entry, place, (place += 1 << (weight - 1)));
      }
    }
  }

  /**
   * @param {Uint8Array} stream
   * @param {Uint8Array} symbols which it fills
   */
  decode(stream, symbols) {
    let position = new BackwardBits(stream).position - this.longest;
    for (let i = 0; i < symbols.length; ++i) {
      const entry = this.entries[bitsAt(stream, position, this.longest)];
      symbols[i] = entry;
      position -= entry >> 8;
    }
  }
}
