// Vectors of three numbers, and matrices by columns.

/** @type {(a: Vector, b: Vector, factor?: number) => Vector} a + factor * b */
export const added = (a, b, factor = 1) => a.map((x, i) => x + factor * b[i]);
/** @type {(a: Vector, factor: number) => Vector} */
export const scaled = (a, factor) => a.map((x) => x * factor);
/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = ([x, y, z], b) => [
  y * b[2] - z * b[1],
  z * b[0] - x * b[2],
  x * b[1] - y * b[0],
];
/** @type {(a: Vector) => Vector} */
export const normalized = (a) => scaled(a, 1 / (Math.hypot(...a) || 1));
/** @type {(x: number, low: number, high: number) => number} */
export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
/** @type {(m: Matrix) => Vector[]} of a 3 x 3 matrix */
export const columns = (m) => [m.slice(0, 3), m.slice(3, 6), m.slice(6, 9)];

export const vertical = [0, 1, 0];

/**
 * The product of a square matrix, and another or a vector.
 * @param {Matrix} a
 * @param {Matrix} b
 */
export function times(a, b) {
  const n = Math.sqrt(a.length);
  return b.map((_, i) => {
    let sum = 0;
    for (let k = 0; k < n; ++k) sum += a[k * n + (i % n)] * b[i - (i % n) + k];
    return sum;
  });
}

/**
 * Anticlockwise about a unit vector (Rodrigues).
 * @param {Vector} axis
 * @param {number} angle in radians
 */
export function rotation(axis, angle) {
  return [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].flatMap((unit) => {
    const turned = added(scaled(unit, Math.cos(angle)), cross(axis, unit), Math.sin(angle));
    return added(turned, axis, dot(axis, unit) * (1 - Math.cos(angle)));
  });
}

/**
 * Three orthonormal axes, of which the last is this unit vector.
 * @param {Vector} back
 */
export function axesAround(back) {
  const right = normalized(cross(Math.abs(back[1]) < 0.99 ? vertical : [0, 0, -1], back));
  return [...right, ...cross(back, right), ...back];
}

/**
 * From the scene's space to that of an eye, which looks along minus its last axis.
 * @param {Matrix} axes
 * @param {Vector} eye
 */
export function viewMatrix(axes, eye) {
  const rows = columns(axes);
  const turn = [0, 1, 2].flatMap((c) => [...rows.map((row) => row[c]), 0]);
  return [...turn, ...rows.map((row) => -dot(row, eye)), 1];
}

/**
 * @param {Vector} span the picture's width and height: at a distance of 1, unless rays are parallel
 * @param {boolean} parallel
 * @param {number} near
 * @param {number} far
 * @param {Vector} shift of the picture, in clip space
 */
export function projection([width, height], parallel, near, far, [x, y] = [0, 0]) {
  const depth = near - far;
  const rest = parallel
    ? [0, 0, 2 / depth, 0, x, y, (far + near) / depth, 1]
    : [-x, -y, (far + near) / depth, -1, 0, 0, (2 * far * near) / depth, 0];
  return [2 / width, 0, 0, 0, 0, 2 / height, 0, 0, ...rest];
}
