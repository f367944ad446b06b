// The lamps, which the visitor turns round the subject and lifts, all together.
import { distant_lamp, near_lamp, sky_lamp } from "shader-layout";
import {
  added,
  axesAround,
  clamp,
  columns,
  dot,
  normalized,
  projection,
  rotation,
  times,
  vertical,
  viewMatrix,
} from "./vectors.js";

/**
 * @typedef {object} ShadowViews
 * @property {Matrix[]} toClip one, or the six of a cube
 * @property {Matrix} toMap for a cube, from the space of any of its faces
 * @property {number} span of a view
 *
 * @typedef {PageLamp & {source: Vector, views?: ShadowViews}} PlacedLamp
 */

/** Past 120 degrees, a flat picture spends most of its texels on its edges. */
const maxHalfAngle = Math.PI / 3;

/** The axes of a cube's faces, in the order and with the turns that lighting.glsl reads. */
const cubeFaces = [0, 1, 2].flatMap((axis) =>
  [-1, 1].map((sign) =>
    [1, 2, 0].flatMap((next) =>
      [0, 1, 2].map((c) => (c === (axis + next) % 3 ? (next === 0 ? sign : 1) : 0)),
    ),
  ),
);

/** @param {Vector} color */
const brightness = (color) => dot(color, [0.2126, 0.7152, 0.0722]);

/**
 * One view that just takes in the subject or a spot light's cone, or a cube for a lamp within the
 * subject.
 * @param {PageLamp} lamp
 * @param {Vector} source
 * @param {number} radius of the subject
 * @returns {ShadowViews}
 */
function shadowViews(lamp, source, radius) {
  if (lamp.kind === distant_lamp) {
    const span = 2.02 * radius;
    const lens = projection([span, span], true, -span / 2, span / 2);
    const toMap = times(lens, viewMatrix(axesAround(source), [0, 0, 0]));
    return { toClip: [toMap], toMap, span };
  }
  const away = Math.hypot(...source);
  const subject = away > radius ? Math.asin(radius / away) : Math.PI;
  const cone = Math.acos(Math.max(lamp.cosOuter, -1)) + 0.02;
  const isCube = Math.min(subject, cone) > maxHalfAngle;
  const span = isCube ? 2 : 2 * Math.tan(Math.min(subject, cone));
  const lens = projection(
    [span, span],
    false,
    Math.max(away - radius, radius / 500),
    away + radius,
  );
  const faces = isCube ? cubeFaces : [cone < subject ? lamp.axes : axesAround(normalized(source))];
  const toClip = faces.map((axes) => times(lens, viewMatrix(axes, source)));
  return { toClip, toMap: isCube ? lens : toClip[0], span };
}

/**
 * Where a lamp shines from in one sample.
 * @param {PageLamp} lamp
 * @param {Vector} disc a point of the unit disc
 */
function sourceOf({ kind, position, axes, radius }, [x, y]) {
  if (kind === sky_lamp) return [x, y, Math.sqrt(Math.max(1 - x * x - y * y, 1e-4))];
  if (kind === distant_lamp) return normalized(times(axes, [x * radius, y * radius, 1]));
  return added(position, times(axesAround(normalized(position)), [x, y, 0]), radius);
}

export class Rig {
  /** @param {Manifest} manifest */
  constructor({ lamps, setting, environment }) {
    this.lamps = lamps;
    this.setting = setting;
    this.environment = environment;
    // The main light is the scene's first, or else the environment's brightest.
    const main = lamps.find((lamp) => lamp.kind !== sky_lamp);
    this.canMove = main !== undefined;
    const towards =
      main?.kind === near_lamp ? normalized(main.position) : (main?.axes.slice(6) ?? vertical);
    this.hinge = axesAround(towards).slice(0, 3);
    this.startElevation = Math.asin(clamp(towards[1], -1, 1));
    /** A horizon that shows stays level, and so does one that the scene's lights outshine. */
    this.liftsEnvironment = !environment.visible && main?.environment === true;
    this.canLift = this.liftsEnvironment || main?.environment === false;
    this.azimuth = 0;
    this.elevation = this.startElevation;
  }

  reset() {
    [this.azimuth, this.elevation] = [0, this.startElevation];
  }

  /**
   * @param {number} azimuth from where the scene has it
   * @param {number} elevation of the main light; both in radians
   */
  place(azimuth, elevation) {
    this.azimuth = Math.atan2(Math.sin(azimuth), Math.cos(azimuth));
    this.elevation = clamp(elevation, Math.min(0.05, this.startElevation), Math.PI / 2);
  }

  /** @param {boolean} ofEnvironment */
  turn(ofEnvironment) {
    const lift = ofEnvironment && !this.liftsEnvironment ? 0 : this.startElevation - this.elevation;
    return times(rotation(vertical, this.azimuth), rotation(this.hinge, lift));
  }

  /** The rows of the matrix that takes a direction into the environment's map. */
  environmentRows() {
    return columns(times(this.turn(true), rotation(vertical, this.environment.rotation)));
  }

  /**
   * @param {PageSample} sample
   * @returns {PlacedLamp[]}
   */
  placedLamps(sample) {
    return this.lamps.map((original, i) => {
      const turn = this.turn(original.environment);
      const position = times(turn, original.position);
      const lamp = { ...original, position, axes: times(turn, original.axes) };
      const source = sourceOf(lamp, sample.discs[i]);
      const views =
        lamp.shadows === "map" ? shadowViews(lamp, source, this.setting.radius) : undefined;
      return { ...lamp, source, views };
    });
  }
}

/**
 * How much of the light with baked shadows reaches the ground from each of its directions.
 * @param {PlacedLamp[]} lamps
 * @param {Vector[]} directions
 */
export function groundWeights(lamps, directions) {
  const shares = (/** @type {number[]} */ weights) => {
    const total = weights.reduce((a, b) => a + b, 0);
    return weights.map((weight) => weight / (total || 1));
  };
  const baked = lamps.filter((lamp) => lamp.shadows === "baked" && lamp.kind === distant_lamp);
  if (baked.length === 0) return shares(directions.map((direction) => direction[1]));
  return shares(
    baked.reduce(
      (sums, { axes, color, radius }) => {
        // A lamp is spread over the directions around it, so that its shadow glides as it moves.
        const towards = axes.slice(6);
        const sharpness = 1 / (0.06 + radius ** 2 / 4);
        const spread = shares(
          directions.map((direction) => Math.exp(sharpness * dot(direction, towards))),
        );
        return added(sums, spread, brightness(color) * Math.max(towards[1], 0));
      },
      directions.map(() => 0),
    ),
  );
}
