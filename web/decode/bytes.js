// Reading the bytes that the page carries.

/** Reads packed little-endian values, as trama's ByteWriter wrote them. */
export class ByteReader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.position = 0;
  }

  /** @param {number} count */
  take(count) {
    if (this.position + count > this.bytes.length) throw new Error("the page is cut short");
    this.position += count;
    return this.bytes.subarray(this.position - count, this.position);
  }

  rest() {
    return this.take(this.bytes.length - this.position);
  }

  /** @param {number} size in bytes, up to 6 */
  unsigned(size) {
    return this.take(size).reduceRight((sum, byte) => sum * 256 + byte, 0);
  }

  count() {
    return this.unsigned(4);
  }

  /** @param {number} count */
  floats(count) {
    return new Float32Array(this.take(4 * count).slice().buffer);
  }
}

/**
 * Five digits stand for four bytes. The digits are the characters from "(" to "}" but for the one
 * that opens a tag, and anything below them is skipped.
 * @param {string} text
 */
export function decodeBase85(text) {
  const words = new Uint32Array(Math.floor(text.length / 5));
  let count = 0;
  for (let i = 0, digits = 0, value = 0; i < text.length; ++i) {
    const code = text.charCodeAt(i);
    if (code < 40) continue;
    value = value * 85 + code - (code > 60 ? 41 : 40);
    if (++digits < 5) continue;
    words[count++] = value;
    digits = value = 0;
  }
  return new Uint8Array(words.buffer, 0, 4 * count);
}

/**
 * Undoes the folding 0, -1, 1, -2, ... of signed numbers.
 * @param {number} folded
 */
export function unfold(folded) {
  return (folded >>> 1) ^ -(folded & 1);
}

/** How long work may go on between pauses. Shorter slices answer sooner, and load more slowly. */
const sliceMs = 40;
let sliceStart = 0;

/** Lets the browser handle its events, if a slice of time has passed. Long work calls it often. */
export async function yieldToBrowser() {
  if (performance.now() - sliceStart < sliceMs) return;
  // A message, unlike a timer, is not slowed down in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  sliceStart = performance.now();
}
